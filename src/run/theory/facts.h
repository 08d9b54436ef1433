/* How one row stands against each condition of a rule on a table, in words and with its values. */
#pragma once

#include "run/theory/probe.h"

/* An array of {"words", "holds", "facts"}, one for each condition. A fact is {"words", "holds"},
 * with words such as "has 0 rows in orders; needs at least 2". */
json_t *facts_of_rule(const Probe *probe, const Clause *rule, gboolean fires, GError **error);

/* How many of those conditions do not hold. That takes only one query for each. */
gboolean facts_count_failures(const Probe *probe, const Clause *rule, guint *count, GError **error);
