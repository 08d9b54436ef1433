#include "learn/covering.h"

#include "format/clause_text.h"
#include "learn/one_rule.h"
#include "learn/recursive.h"

void learned_clear(Learned *learned)
{
    g_clear_pointer(&learned->theory, g_ptr_array_unref);
    g_clear_pointer(&learned->stopped, g_free);
}

/* Which bound or mode kept the hunt from finding a rule. */
static char *explain_failure(const Hunt *hunt)
{
    const SearchSettings *settings = hunt->settings;
    const guint left = (guint)hunt->total.positives;
    GString *text = g_string_new(NULL);
    if (hunt->rule > 1)
        g_string_printf(text, "%u positive%s left, and ", left, left == 1 ? " is" : "s are");

    const Counts nearest = hunt->nearest;
    if (left < settings->min_positives) {
        g_string_append_printf(text, "a rule must cover %u (--min-positives)",
                               settings->min_positives);
    } else if (nearest.positives == 0) {
        g_string_append_printf(
            text,
            "no literal that the modes allow covers %u positive%s (--min-positives); a "
            "table reaches the head through mode i or f, on a column of the same kind",
            settings->min_positives, plural(settings->min_positives));
    } else {
        g_string_append_printf(
            text, "no clause of up to %u literal%s (--max-depth) that the modes allow covers ",
            settings->max_depth, plural(settings->max_depth));
        if (settings->max_negatives == UNBOUNDED)
            g_string_append(text,
                            "mostly positives, and more than by chance (see --max-negatives)");
        else
            g_string_append_printf(text, "at most %u negative%s (--max-negatives)",
                                   settings->max_negatives, plural(settings->max_negatives));
        g_string_append_printf(text, "; the most precise covers %u positive%s and %u negative%s",
                               nearest.positives, plural(nearest.positives), nearest.negatives,
                               plural(nearest.negatives));
    }
    return g_string_free(text, FALSE);
}

/* Why no further rule is to be sought, or NULL. */
static char *reason_to_stop(const Hunt *hunt)
{
    if (hunt->total.positives == 0)
        return g_strdup("every positive is covered");
    if (hunt->rule > hunt->settings->max_rules)
        return g_strdup_printf("reached %u rule%s (--max-rules)", hunt->settings->max_rules,
                               plural(hunt->settings->max_rules));
    if (hunt_is_late(hunt))
        return g_strdup("ran out of time (--run-time)");
    return hunt->total.positives < hunt->settings->min_positives ? explain_failure(hunt) : NULL;
}

/* Takes the hunt's rule into the theory, adds what that covers to `derived`, and takes the
 * positives among those out of `open`. */
static gboolean adopt(Hunt *hunt, Theory *theory, Bitset *open, Bitset *derived, GError **error)
{
    const Clause *rule = hunt->best.clause;
    g_ptr_array_add(theory, g_steal_pointer(&hunt->best.clause));
    g_autoptr(Bitset) covered = theory_is_recursive(theory)
                                    ? recursive_derive(hunt->cover, hunt->task, theory, open, error)
                                    : cover_clause(hunt->cover, rule, open, error);
    if (covered == NULL ||
        (hunt->task->recursive &&
         !recursive_assume(hunt->cover, hunt->task, theory, hunt->positives, error)))
        return FALSE;
    g_autoptr(Bitset) done = bitset_both(covered, hunt->positives);
    if (bitset_count(done) == 0)
        return fail(error, ERROR_FAILED, "the data changed during the search");
    bitset_subtract(open, done);
    bitset_unite(derived, covered);
    g_autofree char *text = clause_text(rule);
    note(hunt->settings->notes, NOTE_PROGRESS, "rule %u: %s  (+%u -%u, %u left)", theory->len, text,
         bitset_count(done), hunt->best.counts.negatives,
         cover_counts(hunt->cover, open).positives);
    return TRUE;
}

gboolean covering_learn(Cover *cover, const Task *task, const SearchSettings *settings,
                        const Bitset *examples, Learned *learned, GError **error)
{
    g_autoptr(Refiner) refiner = refiner_new(task);
    g_autoptr(Clause) start = clause_most_general(task->target.relation);
    g_autoptr(Bitset) positives = bitset_both(examples, cover_positives(cover));
    g_autoptr(Bitset) open =
        bitset_copy(examples); /* all negatives, and the positives that are left */
    g_autoptr(Bitset) derived = bitset_new(examples->size);
    *learned = (Learned){theory_new(), NULL};
    while (learned->stopped == NULL) {
        const Counts counts = cover_counts(cover, open);
        Hunt hunt = {.settings = settings,
                     .task = task,
                     .cover = cover,
                     .refiner = refiner,
                     .rule = learned->theory->len + 1,
                     .theory = learned->theory,
                     .derived = derived,
                     .positives = positives,
                     .start = start,
                     .window = {open, {1, 1}},
                     .total = {counts.positives, counts.negatives}};
        learned->stopped = reason_to_stop(&hunt);
        if (learned->stopped != NULL)
            break;
        if (!one_rule_find(&hunt, error)) {
            clause_free(hunt.best.clause);
            return FALSE;
        }
        if (hunt.best.clause == NULL)
            learned->stopped = hunt_is_late(&hunt) ? reason_to_stop(&hunt) : explain_failure(&hunt);
        else if (!adopt(&hunt, learned->theory, open, derived, error))
            return FALSE;
    }
    return !theory_is_recursive(learned->theory) ||
           recursive_reduce(cover, task, learned->theory, examples, error);
}
