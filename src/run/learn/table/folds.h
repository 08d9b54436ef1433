/* Cross-validation of the table learner. Each fold picks its own attributes, from its training
 * labels alone. */
#pragma once

#include "run/learn/run.h"
#include "table/learner.h"
#include "table/split.h"

/* How a model does on the examples that it was learned from and, if there are `clusters`, how far
 * its answers and their errors follow those. `progress` keeps it as "fit". */
json_t *table_folds_fit(const Model *model, const TableExamples *examples, const Bitset *training,
                        const Clusters *clusters);

/* Tests the folds that `progress` does not have yet, and saves it after each. Then reports on all
 * in the run's details. They share the time up to the deadline. */
gboolean table_folds_test(Run *run, Matrix *matrix, const TableSettings *settings,
                          const Split *split, json_t *progress, gint64 deadline, GError **error);
