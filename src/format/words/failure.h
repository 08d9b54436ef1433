/* Says why a literal of any rule failed for one example. */
#pragma once

#include "logic/clause.h"

/* As in "purchase.amount is 42; needs at least 90". `values` has, by variable, what the literals
 * before it gave, or NULL. Interned. */
const char *failure_words(const Clause *rule, const Literal *literal, const char *const *values);
