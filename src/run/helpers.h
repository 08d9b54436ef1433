/* A theory's helper predicates in a workspace: as lines of its task, as SQL, and in the result. */
#pragma once

#include <jansson.h>

#include "logic/helper.h"
#include "run/workspace.h"

/* Gives the helper's columns their types, and the task a line for it, so that engines read it and
 * searches may use it. It takes the modes of the columns that fill it. */
void helpers_add_lines(const Workspace *workspace, const GPtrArray *helpers);

/* Sets the query of a helper that does not recur. Those that it uses must have theirs. */
void helper_compile(const Workspace *workspace, Relation *helper);

/* Sets the query of each of the theory's helpers. That of one which recurs lists the rows that it
 * has now. */
gboolean helpers_compile(const Workspace *workspace, const Theory *theory, GError **error);

/* Makes SQL read the theory's helpers from their views. */
void helpers_use_views(const Theory *theory);

/* An object for each clause of the theory's helpers. */
json_t *helpers_json(const Theory *theory, gboolean with_views);
