/* Finds the paths that a task's joins allow. Which they are does not depend on names or on order.
 */
#pragma once

#include "schema/omissions.h"
#include "table/path.h"

/* A path through rows that examples share is followed only if it reaches at most so many for each.
 */
guint paths_shared_limit(const Path *path);

/* The Paths: the root first, and each after its parent. */
GPtrArray *paths_find(const Task *task, Omissions *omissions);
