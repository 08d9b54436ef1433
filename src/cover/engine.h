/* The coverage engines, and how a Cover is opened on one. */
#pragma once

#include "cover/cover.h"
#include "cover/state.h"

extern const Engine engine_sql;
extern const Engine engine_memory;

/* Reads the examples, and what the engine needs of the background, in one snapshot. */
Cover *cover_open(const Engine *engine, const CoverSetup *setup, GError **error);
