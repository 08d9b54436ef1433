#include "learn/bottomup/cases.h"

#include "base/deadline.h"
#include "learn/sample.h"

enum { CASES_PER_CLASS = 400, ADDED_NEGATIVES = 100, SEED_LIMIT = 8 };

/* Saturates the first `limit` of the examples in a random order, for as long as there is time. */
static gboolean add(Cases *cases, const RuleSearch *search, const Bitset *examples, guint limit,
                    gint64 deadline, GError **error)
{
    g_autoptr(GArray) order = sample_shuffle(search->cover, examples, search->settings->seed);
    for (guint i = 0; i < MIN(order->len, limit) && (i == 0 || !deadline_passed(deadline)); i++) {
        const guint example = g_array_index(order, guint, i);
        const Specific *clause = saturate(search->saturator, example, error);
        if (clause == NULL)
            return FALSE;
        bitset_add(cases->sample, example);
        g_ptr_array_add(cases->clauses, (Specific *)clause);
    }
    return TRUE;
}

static void cases_free(Cases *cases)
{
    g_free(cases->sample);
    g_ptr_array_unref(cases->clauses);
    g_rand_free(cases->random);
    g_free(cases);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Cases, cases_free)

/* When time runs out, the sample is those that are saturated by then. */
static Cases *cases_new(const RuleSearch *search, GError **error)
{
    const SearchSettings *settings = search->settings;
    g_autoptr(Cases) cases = g_new(Cases, 1);
    *cases = (Cases){
        bitset_new(search->window.examples->size), g_ptr_array_new(), 0,
        g_rand_new_with_seed_array((const guint32[]){(guint32)settings->seed, search->rule}, 2)};
    g_autoptr(Bitset) negatives =
        sample_classes(search->cover, search->window.examples, 2 * CASES_PER_CLASS, settings->seed);
    g_autoptr(Bitset) positives = bitset_both(negatives, cover_positives(search->cover));
    bitset_subtract(negatives, positives);
    if (!add(cases, search, positives, CASES_PER_CLASS, deadline_share(settings->deadline, 0.2),
             error))
        return NULL;
    cases->n_positives = cases->clauses->len;
    for (guint i = cases->n_positives; i > 1; i--)
        g_ptr_array_insert(cases->clauses, (int)i - 1,
                           g_ptr_array_steal_index(cases->clauses, g_rand_int(cases->random) % i));
    return add(cases, search, negatives, CASES_PER_CLASS, deadline_share(settings->deadline, 0.25),
               error)
               ? g_steal_pointer(&cases)
               : NULL;
}

gboolean cases_try_seeds(RuleSearch *search, SeedFunc try_seed, GError **error)
{
    g_autoptr(Cases) cases = cases_new(search, error);
    for (guint seed = 0; cases != NULL && seed < MIN(cases->n_positives, SEED_LIMIT) &&
                         !search_is_out_of_time(search);
         seed++) {
        if (!try_seed(search, cases, seed, error))
            return FALSE;
        if (search->best.clause != NULL && !search->task->recursive)
            break;
    }
    return cases != NULL;
}

gboolean cases_add_negatives(Cases *cases, const RuleSearch *search, const Bitset *covered,
                             gboolean *grew, GError **error)
{
    g_autoptr(Bitset) missed = bitset_copy(covered);
    bitset_subtract(missed, cover_positives(search->cover));
    bitset_subtract(missed, cases->sample);
    *grew = bitset_count(missed) > 0;
    return add(cases, search, missed, ADDED_NEGATIVES, search->settings->deadline, error);
}

guint cases_count(const Cases *cases, Matching how, const Specific *clause, guint first, guint end,
                  guint enough)
{
    guint count = 0;
    for (guint i = first; i < end && count < enough; i++)
        count += (guint)matching_subsumes(how, clause, cases_at(cases, i));
    return count;
}
