#include "learn/covering.h"

#include "format/rules/clause_text.h"
#include "learn/one_rule.h"
#include "learn/recursive.h"
#include "learn/topdown/repair.h"

enum { BASE_LENGTH = 2, BASE_LIMIT = 3 };

/* The precision above which a rule makes a theory more accurate. */
static const double BREAK_EVEN = 0.5;

/* Which bound or mode kept the search from finding a rule. */
static Stop explain_failure(const RuleSearch *search)
{
    const SearchSettings *settings = search->settings;
    const guint left = (guint)search->total.positives;
    g_autoptr(GString) text = g_string_new(NULL);
    if (search->rule > 1)
        g_string_printf(text, "%u positive%s left, and ", left, left == 1 ? " is" : "s are");

    const Counts most_precise = search->most_precise;
    if (left < settings->min_positives) {
        g_string_append_printf(text, "a rule must cover %u (--min-positives)",
                               settings->min_positives);
    } else if (most_precise.positives == 0) {
        g_string_append_printf(
            text,
            "no literal that the modes allow covers %u positive%s (--min-positives); a "
            "table reaches the head through mode i or f, on a column of the same kind",
            settings->min_positives, plural(settings->min_positives));
    } else {
        g_string_append_printf(
            text, "no clause of up to %u literal%s (--max-depth) that the modes allow covers ",
            settings->max_depth, plural(settings->max_depth));
        if (settings->positives_only)
            g_string_append(
                text, "so many positives and so few other tuples that chance cannot explain it");
        else if (settings->max_negatives == UNBOUNDED)
            g_string_append(text,
                            "mostly positives, and more than by chance (see --max-negatives)");
        else
            g_string_append_printf(text, "at most %u negative%s (--max-negatives)",
                                   settings->max_negatives, plural(settings->max_negatives));
        g_string_append_printf(text, "; the most precise covers %u positive%s and %u negative%s",
                               most_precise.positives, plural(most_precise.positives),
                               most_precise.negatives, plural(most_precise.negatives));
        if (most_precise.negatives == 0 && search->task->recursive)
            g_string_append(text, ", but is a fluke, or recurs with no base case to start from");
    }
    return stop_because(text->str);
}

Stop covering_bound_reached(const RuleSearch *search, guint n_rules)
{
    if (n_rules >= search->settings->max_rules)
        return stop_at_max_rules(search->settings->max_rules);
    return search_is_out_of_time(search) ? STOP_OUT_OF_TIME : (Stop){0};
}

/* The state of the covering loop. */
typedef struct {
    RuleSearch prototype;
    Learned *learned;
    Bitset *remaining; /* all negatives, and the positives that are left */
    Bitset *derived;   /* what the theory covers */
    Milestone milestone;
} Covering;

/* The given rule that is to be dealt with next, or NULL. */
static const Clause *next_given(const Covering *covering)
{
    const Theory *given = covering->prototype.settings->given;
    const guint position = covering->milestone.n_given;
    return given != NULL && position < given->len ? theory_at(given, position) : NULL;
}

/* Why no further rule is to be sought, if there is a reason. A given rule needs only one positive.
 */
static Stop reason_to_stop(const Covering *covering, const RuleSearch *search)
{
    if (search->total.positives == 0)
        return STOP_ALL_COVERED;
    const Stop bound = covering_bound_reached(search, search->rule - 1);
    const gboolean too_few =
        search->total.positives < search->settings->min_positives && next_given(covering) == NULL;
    return bound.why == NULL && too_few ? explain_failure(search) : bound;
}

/* Takes the rule over into the theory. */
static gboolean adopt(const Covering *covering, Clause *rule, GError **error)
{
    const RuleSearch *search = &covering->prototype;
    Learned *learned = covering->learned;
    Theory *theory = learned->theory;
    g_ptr_array_add(theory, rule);
    g_autoptr(Bitset) covered =
        theory_is_recursive(theory)
            ? recursive_derive(search->cover, search->task, theory, covering->remaining, error)
            : cover_clause(search->cover, rule, covering->remaining, error);
    if (covered == NULL ||
        (search->task->recursive &&
         !recursive_assume(search->cover, search->task, theory, search->positives, error)))
        return FALSE;
    const Counts counts = cover_counts(search->cover, covered);
    if (counts.positives == 0)
        return fail(error, ERROR_FAILED,
                    "a rule no longer covers what it was found for: the data has changed, or holds "
                    "text with a zero byte");
    g_autoptr(Bitset) done = bitset_both(covered, search->positives);
    bitset_subtract(covering->remaining, done);
    bitset_unite(covering->derived, covered);
    learned->covered = cover_counts(search->cover, covering->derived);
    g_array_append_val(learned->added, counts);
    g_autofree char *text = clause_text(rule);
    note(search->settings->notes, NOTE_PROGRESS, "rule %u: %s  (+%u -%u, %u left)", theory->len,
         text, counts.positives, counts.negatives,
         cover_counts(search->cover, covering->remaining).positives);
    return TRUE;
}

/* Finds the next rule. The base case of a recursion has its own bounds: it must be short and cover
 * no negative, but one positive is enough. */
static gboolean find(RuleSearch *search, GError **error)
{
    const SearchSettings *usual = search->settings;
    SearchSettings settings = *usual;
    if (search->seeks_base) {
        settings.strategy = &STRATEGIES[ALGORITHM_BEAM];
        settings.max_depth = MIN(settings.max_depth, BASE_LENGTH);
        settings.max_negatives = 0;
        settings.min_positives = 1;
    }
    search->settings = &settings;
    const gboolean ok = one_rule_find(search, error);
    search->settings = usual;
    return ok;
}

static gboolean repair(RuleSearch *search, const Clause *given, GError **error)
{
    if ((search->theory->len > 0 || !clause_is_recursive(given)) &&
        !repair_rule(search, given, error))
        return FALSE;
    const Clause *best = search->best.clause;
    const char *fate = best != NULL && literal_equal(best->head, given->head) &&
                               body_equal(best->body, given->body)
                           ? "kept"
                           : "repaired";
    g_autofree char *text = clause_text(given);
    note(search->settings->notes, NOTE_INFO, "%s %s", best != NULL ? fate : "dropped", text);
    return TRUE;
}

static RuleSearch next_search(const Covering *covering)
{
    RuleSearch search = covering->prototype;
    const Learned *learned = covering->learned;
    const Counts counts = cover_counts(search.cover, covering->remaining);
    search.rule = learned->theory->len + 1;
    search.derived = covering->derived;
    search.window = (Window){covering->remaining, {1, 1}};
    search.total = (Mass){counts.positives, counts.negatives};
    search.min_precision = BREAK_EVEN;
    return search;
}

/* If the search is interrupted, the best rule that it has met still joins the theory. */
static gboolean seek_rule(Covering *covering, RuleSearch *search, GError **error)
{
    const SearchSettings *settings = search->settings;
    Milestone *milestone = &covering->milestone;
    Learned *learned = covering->learned;
    if (search->rule > 1 && settings->on_milestone != NULL &&
        !settings->on_milestone(milestone, settings->milestone_data, error))
        return FALSE;
    /* A resumed run lacks the features of earlier searches. Every run drops them, so that both
     * learn the same theory. */
    if (search->features != NULL)
        features_forget(search->features);
    const Clause *given = next_given(covering);
    milestone->n_given += given != NULL;
    const gboolean ok = given != NULL ? repair(search, given, error) : find(search, error);
    const gboolean found = search->best.clause != NULL;
    covering->prototype.seeks_base &= found && search->rule < BASE_LIMIT;
    if (found && !ok) {
        g_ptr_array_add(learned->theory, search->best.clause);
        g_array_append_val(learned->added, search->best.counts);
    }
    if (!ok || found || given != NULL || search->seeks_base)
        return ok && (!found || adopt(covering, search->best.clause, error));
    learned->stopped =
        search_is_out_of_time(search) ? reason_to_stop(covering, search) : explain_failure(search);
    return TRUE;
}

static gboolean cover_positives_of(RuleSearch prototype, gboolean gives_up, Learned *learned,
                                   GError **error)
{
    g_autoptr(Bitset) remaining = bitset_copy(prototype.window.examples);
    g_autoptr(Bitset) derived = bitset_new(remaining->size);
    const Milestone *resumed = prototype.settings->resumed;
    Covering covering = {prototype, learned, remaining, derived,
                         resumed != NULL ? *resumed : (Milestone){0}};
    covering.milestone.theory = learned->theory;
    for (guint i = 0; resumed != NULL && i < resumed->theory->len; i++) {
        if (!adopt(&covering, clause_copy(theory_at(resumed->theory, i)), error))
            return FALSE;
    }
    while (learned->stopped.why == NULL) {
        RuleSearch search = next_search(&covering);
        learned->stopped = reason_to_stop(&covering, &search);
        learned->given_up =
            gives_up && learned->stopped.why == NULL && learned->covered.negatives > 0;
        if (learned->stopped.why != NULL || learned->given_up)
            break;
        if (!seek_rule(&covering, &search, error))
            return FALSE;
    }
    for (; next_given(&covering) != NULL; covering.milestone.n_given++) {
        g_autofree char *text = clause_text(next_given(&covering));
        note(prototype.settings->notes, NOTE_INFO, "dropped %s: %s", text, learned->stopped.why);
    }
    return TRUE;
}

gboolean covering_learn(RuleSearch prototype, gboolean gives_up, Learned *learned, GError **error)
{
    const Bitset *examples = prototype.window.examples;
    g_autoptr(Clause) start = clause_most_general(prototype.task->target.relation);
    g_autoptr(Bitset) positives = bitset_both(examples, cover_positives(prototype.cover));
    *learned = learned_new();
    g_autoptr(Saturator) saturator = saturator_new(prototype.task, prototype.cover, positives,
                                                   prototype.settings->lookahead + 1);
    prototype.saturator = saturator;
    cover_set_deadline(prototype.cover, prototype.settings->deadline);
    prototype.theory = learned->theory;
    prototype.positives = positives;
    prototype.start = start;
    return cover_positives_of(prototype, gives_up, learned, error) &&
           (!theory_is_recursive(learned->theory) ||
            recursive_reduce(prototype.cover, prototype.task, learned->theory, examples, error));
}
