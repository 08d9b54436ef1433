/* Puts a whole theory together from a pool of features. */
#pragma once

#include "learn/search.h"

/* Appends the rules to `theory`. The search's window is all that may be learned from. `price` is
 * set to what one unit of dnf_rule_size() was taken to cost, in errors. `hurried` is set if a step
 * used up its share of the time. */
gboolean compose(const RuleSearch *whole, Theory *theory, double *price, gboolean *hurried,
                 GError **error);

/* Whether compose() would look at only a sample of so many examples. */
gboolean compose_samples(Counts examples);
