/* What the user's settings mean for a search: their defaults, and which go together. */
#pragma once

#include <jansson.h>

#include "run/settings.h"

/* Refuses those that do not go with each other, or with this kind of task. */
gboolean options_check(const Settings *settings, const Task *task, GError **error);

/* --max-depth, or else its default. */
guint options_depth(const Settings *settings);

/* How many of `n_positives` a rule must add: --min-positives, or else its default. */
guint options_least_positives(const Settings *settings, guint n_positives);

/* For the clause learner, on so many positives. They have no deadline, and report to nobody. */
SearchSettings options_for_clauses(const Settings *settings, guint n_positives);

/* As they are stored with a run. */
json_t *options_json(const Settings *settings, const Task *task);
