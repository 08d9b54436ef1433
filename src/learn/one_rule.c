#include "learn/one_rule.h"

#include "learn/sample.h"
#include "learn/topdown/polish.h"

enum {
    SAMPLED_ABOVE = 50000, /* examples */
    SAMPLE_PER_CLASS = 4000,
    WIDENING = 4, /* the growth of a sample whose rule failed on all examples */
};

/* Refines `start`, which covers `examples`, on a sample of them. Sets `found`, which may stay NULL.
 */
static gboolean refine_on_sample(RuleSearch *search, const Clause *start, const Bitset *examples,
                                 guint size, Clause **found, GError **error)
{
    g_autoptr(Bitset) sample =
        sample_classes(search->cover, examples, size, search->settings->seed);
    RuleSearch part = *search;
    part.start = start;
    part.window = sample_window(search->cover, examples, sample);
    part.best.clause = NULL;
    cover_focus(search->cover, sample);
    const gboolean ok = search->settings->strategy->find_rule(&part, error) &&
                        (part.best.clause == NULL || polish_prune(&part, error));
    search->most_precise =
        (Counts){(guint)(part.most_precise.positives * part.window.weight.positives),
                 (guint)(part.most_precise.negatives * part.window.weight.negatives)};
    *found = part.best.clause;
    return ok;
}

/* A rule from a sample may cover negatives that the sample lacks. So the search goes on among the
 * examples that the rule covers, where a sample of the same size is finer, for as long as that
 * helps. Sets `seen` if any sample had a rule to offer. */
static gboolean refine_on_samples(RuleSearch *search, guint size, gboolean *seen, GError **error)
{
    g_autoptr(Clause) start = clause_copy(search->start);
    g_autoptr(Bitset) examples = bitset_copy(search->window.examples);
    for (gboolean improving = TRUE; improving && !search_is_out_of_time(search);) {
        g_autoptr(Clause) found = NULL;
        if (!refine_on_sample(search, start, examples, size, &found, error))
            return FALSE;
        if (found == NULL)
            break;
        *seen = TRUE;
        g_autoptr(Bitset) covered =
            cover_clause(search->cover, found, search->window.examples, error);
        if (covered == NULL)
            return FALSE;
        const Counts counts = cover_counts(search->cover, covered);
        improving = counts.negatives > 0 &&
                    counts.negatives < cover_counts(search->cover, examples).negatives &&
                    search_is_improved_by(search, counts, body_length(found->body));
        if (!search_offer(search, found, counts, error))
            return FALSE;
        g_clear_pointer(&start, clause_free);
        g_clear_pointer(&examples, g_free);
        start = g_steal_pointer(&found);
        examples = g_steal_pointer(&covered);
    }
    return TRUE;
}

gboolean one_rule_search(RuleSearch *search, GError **error)
{
    const guint n_examples = bitset_count(search->window.examples);
    for (guint size = SAMPLE_PER_CLASS;
         !search->settings->strategy->bottom_up && n_examples > SAMPLED_ABOVE && size < n_examples;
         size *= WIDENING) {
        gboolean seen = FALSE;
        if (!refine_on_samples(search, size, &seen, error))
            return FALSE;
        if (search->best.clause != NULL || !seen)
            return TRUE;
    }
    const Bitset *all = cover_all(search->cover);
    cover_focus(search->cover, all->size <= SAMPLED_ABOVE ? all : search->window.examples);
    return search->settings->strategy->find_rule(search, error) &&
           (search->best.clause == NULL || polish_prune(search, error));
}

gboolean one_rule_find(RuleSearch *search, GError **error)
{
    refiner_tidy(search->refiner);
    return one_rule_search(search, error) &&
           (search->best.clause == NULL || polish_thresholds(search, error));
}
