/* The search of a task on a table: the table learner, on all examples and then on each fold. */
#pragma once

#include "run/learn/run.h"

gboolean search_table(Run *run, GError **error);
