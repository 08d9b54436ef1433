/* The scorecard of a run's result, as clauses again. */
#pragma once

#include <jansson.h>

#include "logic/task.h"
#include "logic/weighted.h"

/* Reads result["scorecard"]. If there is none, `scorecard` gets no array of rules. */
gboolean scorecard_read(const Task *task, const json_t *result, WeightedTheory *scorecard,
                        GError **error);

/* The name of its view, or NULL if there is none. */
const char *scorecard_view_of(const json_t *result);
