/* From specific to general. A rule starts as all that is known of one positive. It is generalised
 * with one further positive after another, by their relative least general generalisation, unless
 * that lets negatives in. What is left is reduced to the few literals that keep the negatives out.
 */
#include "base/deadline.h"
#include "learn/bottomup/reduce.h"
#include "logic/generalise.h"

enum { PARTNER_LIMIT = 30, TRIES = 200, REDUCTION_WIDTH = 3 };

/* The generalisation of the seed with every positive that it can take in, or NULL if there is none.
 */
static Specific *generalise_seed(const RuleSearch *search, const Cases *cases, guint seed)
{
    const Matching how = {FALSE, TRIES};
    const guint tolerated = search_tolerated_negatives(search);
    const gint64 deadline = deadline_share(search->settings->deadline, 0.4);
    Specific *general = NULL;
    for (guint i = 1, n_tried = 0;
         i < cases->n_positives && n_tried < PARTNER_LIMIT && !deadline_passed(deadline); i++) {
        const Specific *so_far = general != NULL ? general : cases_at(cases, seed);
        const Specific *partner = cases_at(cases, (seed + i) % cases->n_positives);
        if (matching_subsumes(how, so_far, partner))
            continue;
        n_tried++;
        g_autoptr(Specific) wider = generalise_least(so_far, partner);
        if (cases_count(cases, how, wider, cases->n_positives, cases->clauses->len,
                        tolerated + 1) <= tolerated) {
            specific_free(general);
            general = g_steal_pointer(&wider);
        }
    }
    return general;
}

static gboolean try_seed(RuleSearch *search, Cases *cases, guint seed, GError **error)
{
    g_autoptr(Specific) general = generalise_seed(search, cases, seed);
    return reduce(search, cases, general != NULL ? general : cases_at(cases, seed),
                  (Reduction){REDUCTION_WIDTH, FALSE}, error);
}

gboolean lgg_find_rule(RuleSearch *search, GError **error)
{
    return cases_try_seeds(search, try_seed, error);
}
