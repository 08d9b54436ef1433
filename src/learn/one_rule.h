/* Finds one rule. On many examples it searches a sample, and trusts only counts over them all. */
#pragma once

#include "learn/search.h"

/* Sets hunt->best to the best rule for hunt->window, which is no sample, or leaves it empty. */
gboolean one_rule_find(Hunt *hunt, GError **error);

/* The same, but its thresholds are left where the search put them. */
gboolean one_rule_search(Hunt *hunt, GError **error);
