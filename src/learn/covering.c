#include "learn/covering.h"

#include "format/clause_text.h"
#include "format/words.h"
#include "learn/knowledge.h"
#include "learn/one_rule.h"
#include "learn/recursive.h"

struct Learner {
    Cover *cover;
    const SearchSettings *settings;
    Task tasks[2]; /* as given, and relaxed; both borrow the given one's parts */
    Refiner *refiners[2];
};

Learner *learner_new(Cover *cover, const Task *task, const SearchSettings *settings)
{
    Learner *learner = g_new(Learner, 1);
    *learner = (Learner){cover, settings, {*task, *task}, {NULL, NULL}};
    learner->tasks[TRUE].relaxed = TRUE;
    learner->refiners[FALSE] = refiner_new(&learner->tasks[FALSE]);
    if (knowledge_can_relax(task))
        learner->refiners[TRUE] = refiner_new(&learner->tasks[TRUE]);
    return learner;
}

void learner_free(Learner *learner)
{
    if (learner == NULL)
        return;
    refiner_free(learner->refiners[FALSE]);
    refiner_free(learner->refiners[TRUE]);
    g_free(learner);
}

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
        return fail(error, ERROR_FAILED,
                    "a rule no longer covers what it was found for: the data has changed, or holds "
                    "text with a zero byte");
    bitset_subtract(open, done);
    bitset_unite(derived, covered);
    g_autofree char *text =
        task_is_on_table(hunt->task) ? words_for(hunt->task, rule) : clause_text(rule);
    note(hunt->settings->notes, NOTE_PROGRESS, "rule %u: %s  (+%u -%u, %u left)", theory->len, text,
         bitset_count(done), hunt->best.counts.negatives,
         cover_counts(hunt->cover, open).positives);
    return TRUE;
}

/* A rule that is wrong more often than right still raises F1 if its precision is over half of that.
 * Where positives are rare, such rules may be all there is to say. */
static double precision_to_raise_f1(Counts covered, guint all_positives)
{
    return (double)covered.positives / (covered.positives + covered.negatives + all_positives);
}

static gboolean cover_positives_of(Hunt blank, const Bitset *examples, Learned *learned,
                                   GError **error)
{
    Cover *cover = blank.cover;
    g_autoptr(Bitset) open =
        bitset_copy(examples); /* all negatives, and the positives that are left */
    g_autoptr(Bitset) derived = bitset_new(examples->size);
    gboolean lenient = FALSE;
    while (learned->stopped == NULL) {
        const Counts counts = cover_counts(cover, open);
        Hunt hunt = blank;
        hunt.rule = learned->theory->len + 1;
        hunt.derived = derived;
        hunt.window = (Window){open, {1, 1}};
        hunt.total = (Mass){counts.positives, counts.negatives};
        hunt.min_precision =
            lenient ? precision_to_raise_f1(learned->covered, bitset_count(blank.positives))
                    : BREAK_EVEN;
        learned->stopped = reason_to_stop(&hunt);
        if (learned->stopped != NULL)
            break;
        if (!one_rule_find(&hunt, error)) {
            clause_free(hunt.best.clause);
            return FALSE;
        }
        if (hunt.best.clause != NULL && !adopt(&hunt, learned->theory, open, derived, error))
            return FALSE;
        learned->covered = cover_counts(cover, derived);
        if (learned->theory->len == hunt.rule)
            continue;
        if (hunt.rule == 1 && !lenient && task_is_on_table(hunt.task) &&
            counts.positives < counts.negatives)
            lenient = TRUE;
        else
            learned->stopped = hunt_is_late(&hunt) ? reason_to_stop(&hunt) : explain_failure(&hunt);
    }
    return TRUE;
}

static gboolean learn_theory(const Learner *learner, gboolean relaxed, const Bitset *examples,
                             Learned *learned, GError **error)
{
    const Task *task = &learner->tasks[relaxed];
    g_autoptr(Clause) start = task_start(task);
    g_autoptr(Bitset) positives = bitset_both(examples, cover_positives(learner->cover));
    *learned = (Learned){.theory = theory_new()};
    const Hunt blank = {.settings = learner->settings,
                        .task = task,
                        .cover = learner->cover,
                        .refiner = learner->refiners[relaxed],
                        .theory = learned->theory,
                        .positives = positives,
                        .start = start};
    return cover_positives_of(blank, examples, learned, error) &&
           (!theory_is_recursive(learned->theory) ||
            recursive_reduce(learner->cover, task, learned->theory, examples, error));
}

/* Errors count, and so does each literal, as half of one: many narrow rules are no good theory. */
static gint64 merit(const Learned *learned)
{
    gint64 total = 2 * ((gint64)learned->covered.positives - learned->covered.negatives);
    for (guint i = 0; i < learned->theory->len; i++)
        total -= body_length(theory_at(learned->theory, i)->body);
    return total;
}

gboolean covering_learn(Learner *learner, const Bitset *examples, Learned *learned, GError **error)
{
    enum { FEW_RULES = 3 };
    if (!learn_theory(learner, FALSE, examples, learned, error))
        return FALSE;
    const gboolean good =
        learned->covered.negatives == 0 && learned->theory->len <= FEW_RULES &&
        learned->covered.positives == cover_counts(learner->cover, examples).positives;
    if (good || learner->refiners[TRUE] == NULL)
        return TRUE;
    note(learner->settings->notes, NOTE_PROGRESS,
         "no short and exact theory keeps to the FUNCTION lines, so trying again without them");
    g_auto(Learned) other = {0};
    if (!learn_theory(learner, TRUE, examples, &other, error))
        return FALSE;
    if (merit(&other) > merit(learned)) {
        const Learned worse = *learned;
        *learned = other;
        other = worse;
    }
    return TRUE;
}
