/* What the table learner has found, in the keys of the result. */
#pragma once

#include <jansson.h>

#include "run/workspace.h"
#include "table/learner.h"

/* An object with "rules" and "train", counted on the examples, and with "stopped", "late",
 * "scorecard", "joins" and "left_out". `scorecard_view` is NULL if no scorecard is to be published.
 */
json_t *model_json(const Workspace *workspace, const Model *model, const TableExamples *examples,
                   const char *scorecard_view);
