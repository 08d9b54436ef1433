/* Aleph's way: saturate one positive, the seed, and search among the clauses that its bottom clause
 * contains. A seed that yields no rule is passed over. */
#include "learn/bottomup/reduce.h"

static gboolean try_seed(RuleSearch *search, Cases *cases, guint seed, GError **error)
{
    return reduce(search, cases, cases_at(cases, seed), (Reduction){search->settings->beam, FALSE},
                  error);
}

gboolean bottom_find_rule(RuleSearch *search, GError **error)
{
    return cases_try_seeds(search, try_seed, error);
}
