/* Stratified cross-validation: how the learner's theories do on examples that it has not seen. */
#pragma once

#include "learn/learner.h"
#include "learn/search.h"
#include "run/tally.h"

typedef struct {
    guint n_folds;
    guint n_tested; /* of those; 0 for no validation */
    Counts covered; /* summed over the tested folds */
    Counts total;
    guint n_rules;
} Validation;

/* What is done when `folds` is UNBOUNDED, which stands for the default. */
Validation validation_plan(guint folds, const Task *task, Counts examples);

/* Learns without each tested fold, and counts on it. `settings` are the learner's; each fold gets
 * `share` microseconds, or any time if that is 0. */
gboolean validation_run(Validation *validation, Learner *learner, Cover *cover, const Task *task,
                        SearchSettings *settings, gint64 share, GError **error);

/* The summed confusion matrix; then the base rate, and precision, recall and F1 with their 95%
 * intervals. Both are null if nothing was held out. */
json_t *validation_json(const Validation *validation);
json_t *validation_summary_json(const Validation *validation);
