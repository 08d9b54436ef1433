/* Cross-validation of the clause learner. */
#pragma once

#include "fit/folds.h"
#include "learn/learner.h"
#include "run/learn/run.h"

/* Learns a theory without each tested fold, in the way that gave `learned`, and adds their counts
 * on those folds to the run's details. Each gets `share` microseconds, or any time if that is 0. */
gboolean clause_folds_test(const Run *run, Learner *learner, const Learned *learned, FoldPlan plan,
                           gint64 share, GError **error);
