#include "run/learn/clauses/invention.h"

#include "base/deadline.h"
#include "base/names.h"
#include "logic/folding.h"
#include "run/helpers.h"
#include "run/learn/clauses/search.h"
#include "run/learn/clauses/trial.h"
#include "run/learn/options.h"

enum { SEARCHES_PER_HELPER = 6, NAMED_SOURCES = 3, SHORTEST_RULE = 2 };

typedef struct {
    Trial trial;
    gboolean keeps_rules; /* they are the user's, so each search starts from them */
    gint64 deadline;
    const Notes *notes;
} Inventor;

static gboolean is_taken(const Task *task, const char *predicate)
{
    gboolean taken = g_ascii_strcasecmp(task->target.relation->predicate, predicate) == 0;
    for (guint i = 0; i < task->lines->len; i++)
        taken |= g_ascii_strcasecmp(task_line_at(task, i)->relation->predicate, predicate) == 0;
    return taken;
}

/* mother_or_father where that says all, and else a name that claims nothing. */
static const char *name_for(const Task *task, const Relation *helper)
{
    g_autoptr(GString) listed = g_string_new(NULL);
    gboolean is_union = helper->definition->len <= NAMED_SOURCES;
    for (guint i = 0; is_union && i < helper->definition->len; i++) {
        const Clause *clause = theory_at(helper->definition, i);
        const Literal *source = body_at(clause->body, 0);
        is_union = clause->body->len == 1 && source->arity == helper->arity;
        for (guint j = 0; is_union && j < helper->arity; j++)
            is_union = term_equal(source->args[j], clause->head->args[j]);
        if (is_union)
            g_string_append_printf(listed, i > 0 ? "_or_%s" : "%s", source->relation->predicate);
    }
    const char *name = is_union ? name_make("%s", listed->str) : "helper1";
    for (guint number = is_union ? 1 : 2; is_taken(task, name); number++)
        name = name_make("helper%u", number);
    return g_intern_string(name);
}

static gboolean are_alike(const Relation *first, const Relation *second)
{
    gboolean alike = first != second && first->arity == second->arity;
    for (guint i = 0; alike && i < first->arity; i++)
        alike = column_joins(&first->columns[i], &second->columns[i]);
    return alike;
}

static gboolean is_used(const Theory *theory, const Relation *relation)
{
    return theory->len == 0 || theory_mentions(theory, relation);
}

/* Few examples may leave no two rules that differ in just one part. So the unions of two tables
 * with the same types are tried too, after the helpers that fold. */
static GPtrArray *propose(const Task *task, const Theory *theory)
{
    GPtrArray *helpers = folding_propose(theory);
    for (guint i = 0; i < task->lines->len; i++) {
        for (guint j = i + 1; j < task->lines->len; j++) {
            const Relation *first = task_line_at(task, i)->relation;
            const Relation *second = task_line_at(task, j)->relation;
            if (first->definition != NULL || second->definition != NULL ||
                !are_alike(first, second) || !is_used(theory, first) || !is_used(theory, second))
                continue;
            g_autoptr(Relation) both = folding_unite(first, second);
            if (!g_ptr_array_find_with_equal_func(helpers, both, (GEqualFunc)folding_same_helper,
                                                  NULL))
                g_ptr_array_add(helpers, g_steal_pointer(&both));
        }
    }
    return helpers;
}

static void add_to_task(const Workspace *workspace, Relation *helper)
{
    g_autoptr(GPtrArray) one = g_ptr_array_new();
    g_ptr_array_add(one, helper);
    helpers_add_lines(workspace, one);
    helper_compile(workspace, helper);
}

/* A rule that recurs twice saves literals, but its view would need a table that goes stale. So it
 * counts as two rules, which is the least that could do its work over two tables. */
static guint length_of(const Theory *theory)
{
    guint length = theory_size(theory);
    for (guint i = 0; i < theory->len; i++) {
        const Clause *clause = theory_at(theory, i);
        if (body_mentions(clause->body, clause->head->relation) > 1)
            length += 1 + body_length(clause->body);
    }
    return length;
}

/* A theory that is not shorter must be exact, and each error that it mends counts as one literal,
 * which is what it would take to list that example. So noise does not pay for a helper. */
static gboolean is_better(const Finding *finding, const Finding *other)
{
    const guint errors = tally_errors(&finding->tally);
    const guint other_errors = tally_errors(&other->tally);
    return errors <= other_errors &&
           length_of(finding->theory) < length_of(other->theory) + (errors == 0 ? other_errors : 0);
}

typedef struct {
    Finding *best;
    const Relation *helper; /* that the best has brought, or NULL */
} Contest;

static void offer(Contest *contest, Finding *finding, const Relation *helper)
{
    if (!folding_pays(finding->theory, helper) || !is_better(finding, contest->best))
        return;
    const Finding beaten = *contest->best;
    *contest->best = *finding;
    *finding = beaten;
    contest->helper = helper;
}

/* The most literals that the rules may have, for a theory with this helper to beat the best. */
static guint room_for_rules(const Finding *best, const Relation *helper)
{
    if (tally_errors(&best->tally) > 0)
        return UNBOUNDED;
    const guint taken = theory_own_size(helper->definition) + 1;
    return MAX(length_of(best->theory), taken) - taken;
}

/* Offers the theory as the helper folds it, and then the one that a search with the helper finds.
 */
static gboolean try_helper(const Inventor *inventor, const Finding *start, const Relation *helper,
                           Contest *contest, GError **error)
{
    g_auto(Finding) folded = {.theory = folding_apply(start->theory, helper),
                              .stopped = start->stopped};
    g_auto(Finding) found = {0};
    Trial trial = inventor->trial;
    if (inventor->deadline != NO_DEADLINE)
        trial.settings.run_time =
            (guint64)MAX((inventor->deadline - g_get_monotonic_time()) / 2, 1);
    const guint room = room_for_rules(contest->best, helper);
    if (room - 1 < options_depth(&trial.settings))
        trial.settings.max_depth = room - 1;
    if (!trial_count(&trial, folded.theory, &folded.tally, error) ||
        !trial_search(&trial, inventor->keeps_rules ? folded.theory : NULL, &found, error))
        return FALSE;
    offer(contest, &folded, helper);
    offer(contest, &found, helper);
    return TRUE;
}

static void tell_of_untried(const Inventor *inventor, guint n_tried, guint n_left)
{
    if (n_left > 0)
        note(inventor->notes, NOTE_INFO, "tried the likeliest %u of %u possible helpers%s", n_tried,
             n_tried + n_left,
             n_tried < SEARCHES_PER_HELPER ? ", and ran out of time (--run-time)" : "");
}

/* Sets `improved` if one more helper makes a better theory. That helper stays in the task. */
static gboolean invent_one(const Inventor *inventor, Finding *best, gboolean *improved,
                           GError **error)
{
    const Workspace *workspace = inventor->trial.workspace;
    Task *task = workspace->task;
    g_auto(Finding) start = {.theory = theory_copy(best->theory), .stopped = best->stopped};
    g_autoptr(GPtrArray) helpers = propose(task, start.theory);
    Contest contest = {best, NULL};
    gboolean ok = TRUE;
    guint n_tried = 0;
    while (ok && helpers->len > 0 && n_tried < SEARCHES_PER_HELPER &&
           !deadline_passed(inventor->deadline)) {
        if (room_for_rules(best, helpers->pdata[0]) < SHORTEST_RULE) {
            g_ptr_array_remove_index(helpers, 0);
            continue;
        }
        n_tried++;
        Relation *helper = g_ptr_array_steal_index(helpers, 0);
        g_ptr_array_add(task->relations, helper);
        helper->table = helper->predicate = name_for(task, helper);
        add_to_task(workspace, helper);
        ok = try_helper(inventor, &start, helper, &contest, error);
        g_array_remove_index(task->lines, task->lines->len - 1);
    }
    if (ok)
        tell_of_untried(inventor, n_tried, helpers->len);
    *improved = contest.helper != NULL;
    if (*improved) {
        add_to_task(workspace, (Relation *)contest.helper);
        note(inventor->notes, NOTE_PROGRESS, "invented %s, which leaves %u rule%s",
             contest.helper->predicate, best->theory->len, plural(best->theory->len));
    }
    return ok;
}

static gboolean invent(const Inventor *inventor, Finding *best, GError **error)
{
    for (gboolean improved = TRUE; improved;) {
        if (!invent_one(inventor, best, &improved, error))
            return FALSE;
    }
    return TRUE;
}

/* The first search takes half of `share`, the time for one theory, and invention the rest. */
static Inventor inventor_for(Run *run, Holdout holdout, guint64 share)
{
    Inventor inventor = {trial_new(run->workspace, holdout, &run->stats), run->given != NULL,
                         deadline_in((gint64)share), NULL};
    inventor.trial.settings.run_time = (share + 1) / 2;
    return inventor;
}

static gboolean test_fold(Run *run, Holdout holdout, guint64 share, FoldSums *sums, GError **error)
{
    GArray *lines = run->workspace->task->lines;
    const guint n_lines = lines->len;
    const Inventor inventor = inventor_for(run, holdout, share);
    holdout_announce(holdout, run->workspace->notes);
    g_auto(Finding) finding = {0};
    const gboolean ok =
        trial_search(&inventor.trial, run->given, &finding, error) &&
        invent(&inventor, &finding, error) &&
        trial_test(&inventor.trial, finding.theory,
                   finding.stopped.out_of_time || deadline_passed(inventor.deadline), sums, error);
    g_array_set_size(lines, n_lines);
    return ok;
}

gboolean search_with_invention(Run *run, GError **error)
{
    const Settings *settings = run->workspace->settings;
    const guint n_theories = 1 + holdout_count(settings);
    const guint64 share = (run->run_time + n_theories - 1) / n_theories;
    Inventor inventor = inventor_for(run, (Holdout){0}, share);
    if (!search_clauses_without_folds(run, inventor.trial.settings.run_time, error))
        return FALSE;

    /* The folds come first, while the task has no helper that all examples have suggested. */
    const FoldPlan plan = holdout_plan(settings, run->tally.total);
    FoldSums sums = {0};
    for (guint i = 0; i < plan.n_tested; i++) {
        if (!test_fold(run, (Holdout){plan.n_folds, i}, share, &sums, error))
            return FALSE;
    }
    inventor.deadline = deadline_in((gint64)inventor.trial.settings.run_time);
    inventor.notes = run->workspace->notes;
    Finding best = {run->theory, run->tally, run->stopped};
    const gboolean ok = invent(&inventor, &best, error);
    run->theory = best.theory;
    run->tally = best.tally;
    run->stopped = best.stopped;
    if (ok && run->theory->len > 0)
        fold_sums_report(&sums, plan, run);
    return ok;
}
