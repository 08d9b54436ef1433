/* Last touches to a rule, judged on all the examples in question. */
#pragma once

#include "learn/search.h"

/* The clause less a literal and what only that needs, or NULL if the rest would make no rule. */
Clause *polish_without(const Clause *clause, guint position);

/* Drops each literal of search->best that the rule is no worse without. */
gboolean polish_prune(RuleSearch *search, GError **error);

/* Moves each threshold of search->best to where it is best, given the other literals. */
gboolean polish_thresholds(RuleSearch *search, GError **error);
