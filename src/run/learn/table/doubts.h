/* Warnings for results that look better than they are likely to be. */
#pragma once

#include <jansson.h>

#include "table/learner.h"

/* An array of warnings for a model of all examples: that it tests the calendar, or may only restate
 * the label. */
json_t *doubt_model(const Model *model, const Matrix *matrix);

/* For a result with its counts and held-out figures: that the rules may be luck, or are not like
 * those that were tested. */
void doubt_figures(const json_t *result, const Notes *notes);
