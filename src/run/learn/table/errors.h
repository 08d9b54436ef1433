/* With --value: how far the predictions are off on held-out rows, beside always saying the mean. */
#pragma once

#include <jansson.h>

#include "table/learner.h"
#include "table/split.h"

/* The sums for one fold, or null without --value. */
json_t *errors_of_fold(const Model *model, const TableExamples *examples, const Fold *fold,
                       const Bitset *covered);

/* The figures of all folds, which have their sums as "errors". Warns if they show no gain. */
json_t *errors_report(const json_t *folds, const Notes *notes);
