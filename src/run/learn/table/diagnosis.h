/* What a run on a table says when it has found no rule. */
#pragma once

#include <jansson.h>

#include "run/workspace.h"
#include "table/learner.h"

/* What was looked at, the nearest miss, and the one thing most worth trying next. */
json_t *diagnosis_json(const Workspace *workspace, const Matrix *matrix, const Model *model);

void diagnosis_tell(const json_t *diagnosis, const Notes *notes);
