/* The gains curve and the calibration of a scorecard, from its predictions for held-out examples.
 */
#pragma once

#include <jansson.h>

#include "table/learner.h"

/* Adds a fold's predictions to those of the earlier folds. They are kept in `progress`, so that
 * they survive a crash. */
void curves_add_fold(json_t *progress, const Scorecard *scorecard, const TableExamples *examples,
                     const Bitset *held_out);

/* {"gains": ..., "calibration": ...} for "validation", as docs/report.md describes them. Both are
 * null unless `progress` has the predictions of all `n_folds`. */
json_t *curves_report(const json_t *progress, const TableExamples *examples, guint n_folds);
