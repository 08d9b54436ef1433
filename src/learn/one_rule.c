#include "learn/one_rule.h"

#include "learn/polish.h"
#include "learn/sample.h"

enum {
    SEARCHED_WHOLE = 50000, /* examples; more are sampled */
    SAMPLE_SIZE = 4000,     /* of each class */
    WIDENING = 4,
};

static double weight_of(guint all, guint sampled)
{
    return sampled > 0 ? (double)all / sampled : 1;
}

/* Refines `start`, which covers `examples`, on a sample of them. Sets `found`, which may stay NULL.
 */
static gboolean search_sample(Hunt *hunt, const Clause *start, const Bitset *examples, guint size,
                              Clause **found, GError **error)
{
    g_autoptr(Bitset) sample = sample_classes(hunt->cover, examples, size, hunt->settings->seed);
    const Counts all = cover_counts(hunt->cover, examples);
    const Counts sampled = cover_counts(hunt->cover, sample);
    Hunt part = *hunt;
    part.start = start;
    part.window = (Window){
        sample,
        {weight_of(all.positives, sampled.positives), weight_of(all.negatives, sampled.negatives)}};
    part.best.clause = NULL;
    cover_focus(hunt->cover, sample);
    const gboolean ok = hunt->settings->strategy->find_rule(&part, error) &&
                        (part.best.clause == NULL || polish_prune(&part, error));
    hunt->nearest = (Counts){(guint)(part.nearest.positives * part.window.weight.positives),
                             (guint)(part.nearest.negatives * part.window.weight.negatives)};
    *found = part.best.clause;
    return ok;
}

/* A rule from a sample may cover negatives that the sample lacks. So the search goes on among the
 * examples that the rule covers, where a sample of the same size is finer, for as long as that
 * helps. Sets `seen` if any sample had a rule to offer. */
static gboolean search_ever_closer(Hunt *hunt, guint size, gboolean *seen, GError **error)
{
    g_autoptr(Clause) start = clause_copy(hunt->start);
    g_autoptr(Bitset) examples = bitset_copy(hunt->window.examples);
    for (gboolean improving = TRUE; improving && !hunt_is_late(hunt);) {
        g_autoptr(Clause) found = NULL;
        if (!search_sample(hunt, start, examples, size, &found, error))
            return FALSE;
        if (found == NULL)
            break;
        *seen = TRUE;
        g_autoptr(Bitset) covered = cover_clause(hunt->cover, found, hunt->window.examples, error);
        if (covered == NULL)
            return FALSE;
        const Counts counts = cover_counts(hunt->cover, covered);
        improving = counts.negatives > 0 &&
                    counts.negatives < cover_counts(hunt->cover, examples).negatives &&
                    hunt_is_improved_by(hunt, counts, body_length(found->body));
        if (!hunt_offer(hunt, found, counts, error))
            return FALSE;
        g_clear_pointer(&start, clause_free);
        g_clear_pointer(&examples, g_free);
        start = g_steal_pointer(&found);
        examples = g_steal_pointer(&covered);
    }
    return TRUE;
}

static gboolean search(Hunt *hunt, GError **error)
{
    const guint n_examples = bitset_count(hunt->window.examples);
    for (guint size = SAMPLE_SIZE; n_examples > SEARCHED_WHOLE && size < n_examples;
         size *= WIDENING) {
        gboolean seen = FALSE;
        if (!search_ever_closer(hunt, size, &seen, error))
            return FALSE;
        if (hunt->best.clause != NULL || !seen)
            return TRUE;
    }
    const Bitset *all = cover_all(hunt->cover);
    cover_focus(hunt->cover, all->size <= SEARCHED_WHOLE ? all : hunt->window.examples);
    return hunt->settings->strategy->find_rule(hunt, error) &&
           (hunt->best.clause == NULL || polish_prune(hunt, error));
}

gboolean one_rule_find(Hunt *hunt, GError **error)
{
    refiner_tidy(hunt->refiner);
    return search(hunt, error) && (hunt->best.clause == NULL || polish_thresholds(hunt, error));
}
