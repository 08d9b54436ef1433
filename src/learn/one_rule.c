#include "learn/one_rule.h"

#include "learn/sample.h"
#include "learn/topdown/polish.h"

enum { WIDENING = 4 };

typedef struct {
    guint whole; /* examples; more are sampled */
    guint size;  /* of each class in a sample */
} Sampling;

/* A task on a table has thousands of aggregates to try, and tolerates a few exceptions. */
static Sampling sampling_for(const Task *task)
{
    return task_is_on_table(task) ? (Sampling){5000, 2000} : (Sampling){50000, 4000};
}

/* Refines `start`, which covers `examples`, on a sample of them. Sets `found`, which may stay NULL.
 */
static gboolean search_sample(Hunt *hunt, const Clause *start, const Bitset *examples, guint size,
                              Clause **found, GError **error)
{
    g_autoptr(Bitset) sample = sample_classes(hunt->cover, examples, size, hunt->settings->seed);
    Hunt part = *hunt;
    part.start = start;
    part.window = sample_window(hunt->cover, examples, sample);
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
                    hunt_is_improved_by(hunt, counts, hunt_size(hunt, found));
        if (!hunt_offer(hunt, found, counts, error))
            return FALSE;
        g_clear_pointer(&start, clause_free);
        g_clear_pointer(&examples, g_free);
        start = g_steal_pointer(&found);
        examples = g_steal_pointer(&covered);
    }
    return TRUE;
}

gboolean one_rule_search(Hunt *hunt, GError **error)
{
    const guint n_examples = bitset_count(hunt->window.examples);
    const Sampling sampling = sampling_for(hunt->task);
    for (guint size = sampling.size;
         !hunt->settings->strategy->bottom_up && n_examples > sampling.whole && size < n_examples;
         size *= WIDENING) {
        gboolean seen = FALSE;
        if (!search_ever_closer(hunt, size, &seen, error))
            return FALSE;
        if (hunt->best.clause != NULL || !seen)
            return TRUE;
    }
    const Bitset *all = cover_all(hunt->cover);
    cover_focus(hunt->cover, all->size <= sampling.whole ? all : hunt->window.examples);
    return hunt->settings->strategy->find_rule(hunt, error) &&
           (hunt->best.clause == NULL || polish_prune(hunt, error));
}

gboolean one_rule_find(Hunt *hunt, GError **error)
{
    refiner_tidy(hunt->refiner);
    return one_rule_search(hunt, error) &&
           (hunt->best.clause == NULL || polish_finish(hunt, error));
}
