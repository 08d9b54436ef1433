/* The shapes of a pack: the constants and tests that the modes allow on its base. */
#pragma once

#include "cover/pack.h"
#include "learn/refine/variables.h"

/* Adds the base alone, then every way of putting constants into its last literal, which comes from
 * `line`, and of equating that literal's tied columns. Variables from `first_fresh` on are the
 * literal's own. Where there are too many ways, only those with few constants are added, and the
 * result is FALSE. */
gboolean shapes_add_constants(Pack *pack, const Task *task, const TaskLine *line,
                              guint first_fresh);

/* Adds every single test that touches all of `parts`, an array of VarSet that may be NULL, and has
 * a variable from `first_fresh` on. */
void shapes_add_tests(Pack *pack, const Task *task, const GArray *parts, guint first_fresh);

gboolean shapes_touch_all(const GArray *parts, VarSet variables);
