/* Finds one rule. On many examples it searches a sample, and trusts only counts over them all. */
#pragma once

#include "learn/search.h"

/* Sets search->best to the best rule for search->window, which is no sample, or leaves it empty. */
gboolean one_rule_find(RuleSearch *search, GError **error);

/* The same, but its thresholds are left where the search put them. */
gboolean one_rule_search(RuleSearch *search, GError **error);
