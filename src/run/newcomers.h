/* The rows of a table that have become examples since a run. */
#pragma once

#include <jansson.h>

#include "run/workspace.h"

/* Sets the result's "newest": the column by which later rows can be told, and its last value among
 * the examples. That is a key of one whole number, else the row's date. Without either it is null.
 */
gboolean newcomers_mark(const Workspace *workspace, json_t *result, GError **error);

/* Sets the report's "new" to the counts of the theory on the newcomers alone, or to null if they
 * cannot be told. The report has "train" and "now" already. */
gboolean newcomers_count(const Workspace *workspace, const Theory *ground, const json_t *result,
                         json_t *report, GError **error);
