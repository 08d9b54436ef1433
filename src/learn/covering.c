#include "learn/covering.h"

#include "format/rules/clause_text.h"
#include "format/rules/words.h"
#include "learn/compose/compose.h"
#include "learn/one_rule.h"
#include "learn/recursive.h"
#include "learn/refine/knowledge.h"
#include "learn/topdown/repair.h"

enum { BASE_LENGTH = 2, BASE_LIMIT = 3 };

Learned learned_new(void)
{
    return (Learned){.theory = theory_new(), .added = g_array_new(FALSE, TRUE, sizeof(Counts))};
}

void learned_clear(Learned *learned)
{
    g_clear_pointer(&learned->added, g_array_unref);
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
    } else if (task_is_on_table(hunt->task)) {
        g_string_append(text, "no reliable rule stands out: none within the bounds does better "
                              "than the best of as many tries would by chance");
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

char *covering_bound_reached(const Hunt *hunt, guint n_rules)
{
    const guint most = hunt->settings->max_rules;
    if (n_rules >= most)
        return g_strdup_printf("reached %u rule%s (--max-rules)", most, plural(most));
    return hunt_is_late(hunt) ? g_strdup("ran out of time (--run-time)") : NULL;
}

/* Why no further rule is to be sought, or NULL. */
static char *reason_to_stop(const Hunt *hunt)
{
    if (hunt->total.positives == 0)
        return g_strdup("every positive is covered");
    char *bound = covering_bound_reached(hunt, hunt->rule - 1);
    if (bound != NULL)
        return bound;
    return hunt->total.positives < hunt->settings->min_positives ? explain_failure(hunt) : NULL;
}

/* The state of the covering loop. */
typedef struct {
    Hunt blank;
    Learned *learned;
    Bitset *open;    /* all negatives, and the positives that are left */
    Bitset *derived; /* what the theory covers */
    Milestone milestone;
} Covering;

/* Takes the rule over into the theory. */
static gboolean adopt(const Covering *covering, Clause *rule, GError **error)
{
    const Hunt *hunt = &covering->blank;
    Learned *learned = covering->learned;
    Theory *theory = learned->theory;
    g_ptr_array_add(theory, rule);
    g_autoptr(Bitset) covered =
        theory_is_recursive(theory)
            ? recursive_derive(hunt->cover, hunt->task, theory, covering->open, error)
            : cover_clause(hunt->cover, rule, covering->open, error);
    if (covered == NULL ||
        (hunt->task->recursive &&
         !recursive_assume(hunt->cover, hunt->task, theory, hunt->positives, error)))
        return FALSE;
    const Counts counts = cover_counts(hunt->cover, covered);
    if (counts.positives == 0)
        return fail(error, ERROR_FAILED,
                    "a rule no longer covers what it was found for: the data has changed, or holds "
                    "text with a zero byte");
    g_autoptr(Bitset) done = bitset_both(covered, hunt->positives);
    bitset_subtract(covering->open, done);
    bitset_unite(covering->derived, covered);
    learned->covered = cover_counts(hunt->cover, covering->derived);
    g_array_append_val(learned->added, counts);
    g_autofree char *text =
        task_is_on_table(hunt->task) ? words_for(hunt->task, rule) : clause_text(rule);
    note(hunt->settings->notes, NOTE_PROGRESS, "rule %u: %s  (+%u -%u, %u left)", theory->len, text,
         counts.positives, counts.negatives, cover_counts(hunt->cover, covering->open).positives);
    return TRUE;
}

/* A base case is short and exact, and may stand for a single example. */
static gboolean find(Hunt *hunt, GError **error)
{
    const SearchSettings *usual = hunt->settings;
    SearchSettings settings = *usual;
    if (hunt->seeks_base) {
        settings.strategy = &STRATEGIES[0];
        settings.max_depth = MIN(settings.max_depth, BASE_LENGTH);
        settings.max_negatives = 0;
        settings.min_positives = 1;
    }
    hunt->settings = &settings;
    const gboolean ok = one_rule_find(hunt, error);
    hunt->settings = usual;
    return ok;
}

static gboolean repair(Hunt *hunt, const Clause *given, GError **error)
{
    if ((hunt->theory->len > 0 || !clause_is_recursive(given)) && !repair_rule(hunt, given, error))
        return FALSE;
    const Clause *best = hunt->best.clause;
    const char *fate = best != NULL && literal_equal(best->head, given->head) &&
                               body_equal(best->body, given->body)
                           ? "kept"
                           : "repaired";
    g_autofree char *text = clause_text(given);
    note(hunt->settings->notes, NOTE_INFO, "%s %s", best != NULL ? fate : "dropped", text);
    return TRUE;
}

/* A rule that is wrong more often than right still raises F1 if its precision is over half of that.
 * Where positives are rare, such rules may be all there is to say. */
static double precision_to_raise_f1(Counts covered, guint all_positives)
{
    return (double)covered.positives / (covered.positives + covered.negatives + all_positives);
}

static Hunt next_hunt(const Covering *covering)
{
    Hunt hunt = covering->blank;
    const Learned *learned = covering->learned;
    const Counts counts = cover_counts(hunt.cover, covering->open);
    hunt.rule = learned->theory->len + 1;
    hunt.derived = covering->derived;
    hunt.window = (Window){covering->open, {1, 1}};
    hunt.total = (Mass){counts.positives, counts.negatives};
    hunt.min_precision = covering->milestone.lenient
                             ? precision_to_raise_f1(learned->covered, bitset_count(hunt.positives))
                             : BREAK_EVEN;
    return hunt;
}

/* If the search is interrupted, the best rule that it has met still joins the theory. */
static gboolean seek_rule(Covering *covering, Hunt *hunt, GError **error)
{
    const SearchSettings *settings = hunt->settings;
    Milestone *milestone = &covering->milestone;
    Learned *learned = covering->learned;
    if (hunt->rule > 1 && settings->on_milestone != NULL &&
        !settings->on_milestone(milestone, settings->milestone_data, error))
        return FALSE;
    /* Only the last search's features are kept, for a resumed run has no others. */
    if (hunt->features != NULL)
        features_forget(hunt->features);
    const Clause *given = settings->given != NULL && milestone->n_given < settings->given->len
                              ? theory_at(settings->given, milestone->n_given++)
                              : NULL;
    const gboolean ok = given != NULL ? repair(hunt, given, error) : find(hunt, error);
    const gboolean found = hunt->best.clause != NULL;
    covering->blank.seeks_base &= found && hunt->rule < BASE_LIMIT;
    if (found && !ok) {
        g_ptr_array_add(learned->theory, hunt->best.clause);
        g_array_append_val(learned->added, hunt->best.counts);
    }
    if (!ok || found || given != NULL || hunt->seeks_base)
        return ok && (!found || adopt(covering, hunt->best.clause, error));
    if (hunt->rule == 1 && !milestone->lenient && task_is_on_table(hunt->task) &&
        hunt->total.positives < hunt->total.negatives)
        milestone->lenient = TRUE;
    else
        learned->stopped = hunt_is_late(hunt) ? reason_to_stop(hunt) : explain_failure(hunt);
    return TRUE;
}

static gboolean cover_positives_of(Hunt blank, gboolean gives_up, Learned *learned, GError **error)
{
    g_autoptr(Bitset) open = bitset_copy(blank.window.examples);
    g_autoptr(Bitset) derived = bitset_new(open->size);
    const Milestone *resumed = blank.settings->resumed;
    Covering covering = {blank, learned, open, derived,
                         resumed != NULL ? *resumed : (Milestone){0}};
    covering.milestone.theory = learned->theory;
    for (guint i = 0; resumed != NULL && i < resumed->theory->len; i++) {
        if (!adopt(&covering, clause_copy(theory_at(resumed->theory, i)), error))
            return FALSE;
    }
    while (learned->stopped == NULL) {
        Hunt hunt = next_hunt(&covering);
        learned->stopped = reason_to_stop(&hunt);
        learned->given_up = gives_up && learned->stopped == NULL && learned->covered.negatives > 0;
        if (learned->stopped != NULL || learned->given_up)
            break;
        if (!seek_rule(&covering, &hunt, error))
            return FALSE;
    }
    return TRUE;
}

gboolean covering_learn(Hunt blank, gboolean gives_up, Learned *learned, GError **error)
{
    const Bitset *examples = blank.window.examples;
    g_autoptr(Clause) start = task_start(blank.task);
    g_autoptr(Bitset) positives = bitset_both(examples, cover_positives(blank.cover));
    *learned = learned_new();
    g_autoptr(Saturator) saturator =
        saturator_new(blank.task, blank.cover, positives,
                      blank.settings->lookahead + 1 + 2 * (guint)task_is_on_table(blank.task));
    blank.saturator = saturator;
    cover_set_deadline(blank.cover, blank.settings->deadline);
    blank.theory = learned->theory;
    blank.positives = positives;
    blank.start = start;
    return cover_positives_of(blank, gives_up, learned, error) &&
           (!theory_is_recursive(learned->theory) ||
            recursive_reduce(blank.cover, blank.task, learned->theory, examples, error));
}
