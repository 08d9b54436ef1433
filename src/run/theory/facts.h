/* How one row stands against each condition of a rule on a table, in words and with its values. */
#pragma once

#include "run/theory/probe.h"

/* An array of {"words", "holds", "facts"}, one for each condition. A fact is {"words", "holds"},
 * with words such as "has 0 rows in orders; needs at least 2". */
json_t *facts_of_rule(const Probe *probe, const Clause *rule, GError **error);
