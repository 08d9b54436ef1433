/* Cross-validation of the table learner. Each fold picks its own attributes, from its training
 * labels alone. */
#pragma once

#include "run/learn/run.h"
#include "table/learner.h"

FoldPlan table_folds_plan(const Settings *settings, const TableExamples *examples);

/* Tests the folds that `progress` does not have yet, and saves it after each. Then reports on all
 * in the run's details. They share the time up to the deadline. */
gboolean table_folds_test(Run *run, Matrix *matrix, const TableSettings *settings, json_t *progress,
                          gint64 deadline, GError **error);
