/* The aggregates that are tried along one join path. */
#pragma once

#include "cover/pack.h"
#include "learn/refine/paths.h"

/* Adds a shape for each. The pack's base is the anchor alone, and the path has many rows. */
void aggregates_add(Pack *pack, const Task *task, const Path *path);
