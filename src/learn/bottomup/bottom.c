/* Aleph's way: saturate one positive, the seed, and search among the clauses that its bottom clause
 * contains. A seed that yields no rule is passed over. */
#include "learn/bottomup/reduce.h"

static gboolean search_from(Hunt *hunt, Cases *cases, guint seed, GError **error)
{
    return reduce(hunt, cases, cases_at(cases, seed), (Reduction){hunt->settings->beam, FALSE},
                  error);
}

gboolean bottom_find_rule(Hunt *hunt, GError **error)
{
    return cases_try_seeds(hunt, search_from, error);
}
