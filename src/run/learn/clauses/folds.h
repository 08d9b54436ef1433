/* Cross-validation of the clause learner. */
#pragma once

#include "fit/folds.h"
#include "learn/learner.h"
#include "run/learn/run.h"

/* How many searches may have to run one after another, and so share --run-time. */
guint clause_folds_rounds(const Cover *cover, FoldPlan plan);

/* Fills in `learned` from all examples. Also learns a theory without each tested fold, and adds
 * their counts on those folds to the run's details. Each fold gets `share` microseconds, or any
 * time if that is 0. */
gboolean clause_folds_learn(Run *run, Learner *learner, FoldPlan plan, gint64 share,
                            Learned *learned, GError **error);
