/* The search of a task with example tables: the clause learner, on all examples and on each fold.
 */
#pragma once

#include "run/learn/run.h"

gboolean search_clauses(Run *run, GError **error);

/* The same for a caller that tests the folds itself. It may take `run_time` microseconds, or any
 * time if that is 0. */
gboolean search_clauses_without_folds(Run *run, guint64 run_time, GError **error);
