/* `score`: the counts of rules that the user gives. */
#include "base/names.h"
#include "format/rules.h"
#include "logic/typecheck.h"
#include "run/run.h"
#include "run/tally.h"
#include "run/workspace.h"
#include "store/history.h"

typedef struct {
    const Task *task;
    const Theory *theory;
    const char *engine;
    Tally tally;
    Stats stats;
} Scoring;

static const Relation *find_relation(const char *predicate, guint arity, void *data, GError **error)
{
    const Task *task = data;
    const Relation *other_arity = NULL;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint pass = 0; pass < 2; pass++) { /* the exact spelling first */
        for (guint i = 0; i <= task->lines->len; i++) {
            const Relation *relation =
                i == 0 ? task->target.relation : task_line_at(task, i - 1)->relation;
            g_ptr_array_add(names, (char *)relation->predicate);
            if (pass == 0 ? !g_str_equal(predicate, relation->predicate)
                          : g_ascii_strcasecmp(predicate, relation->predicate) != 0 &&
                                g_strcmp0(predicate, relation->table) != 0)
                continue;
            if (relation->arity == arity)
                return relation;
            other_arity = relation;
        }
    }
    if (other_arity != NULL) {
        fail(error, ERROR_INPUT, "wrong arity: in the task %s has %u argument%s, not %u", predicate,
             other_arity->arity, plural(other_arity->arity), arity);
        return NULL;
    }
    fail(error, ERROR_INPUT, "unknown predicate '%s': it is on no line of the task", predicate);
    name_suggest(error, names, predicate);
    return NULL;
}

/* The thesis prints zero(A, B) :- chess(c, G) for a line whose columns are tied to the head by
 * name. Read as plain logic that would cover everything, so such a literal is tied here too. */
static void tie_by_name(const Task *task, Clause *clause)
{
    const VarSet head = literal_variables(clause->head);
    for (guint i = 0, n_literals = clause->body->len; i < n_literals; i++) {
        const Literal *literal = body_at(clause->body, i);
        if (varset_meets(head, body_variables(clause->body)))
            return;
        for (guint j = 0; j < task->lines->len; j++) {
            const TaskLine *line = task_line_at(task, j);
            for (guint column = 0; line->relation == literal->relation && column < literal->arity;
                 column++) {
                const int argument = task_tied_argument(task, line, column);
                if (argument >= 0 && term_is_variable(clause->head->args[argument]))
                    g_ptr_array_add(clause->body, literal_compare(clause->head->args[argument],
                                                                  OP_EQUAL, literal->args[column]));
            }
        }
    }
}

static gboolean check_rule(const Task *task, const Rule *rule, GError **error)
{
    const Relation *target = task->target.relation;
    if (rule->clause->head->relation != target)
        return fail(error, ERROR_INPUT, "the head must be the task's target, %s/%u",
                    target->predicate, target->arity);
    for (guint i = 0; i < rule->clause->body->len; i++) {
        const Body *negated = body_at(rule->clause->body, i)->body;
        if (negated != NULL && body_mentions(negated, target) > 0)
            return fail(error, ERROR_INPUT,
                        "negation through recursion: this rule negates its own head");
    }
    tie_by_name(task, rule->clause);
    if (!clause_typecheck(rule->clause, literal_variables(rule->clause->head), rule->names, error))
        return FALSE;
    clause_fold(rule->clause);
    return TRUE;
}

static Theory *read_theory(const Workspace *workspace, const char *path, GError **error)
{
    const RuleScope scope = {find_relation, workspace->task, workspace->notes};
    g_autoptr(Source) source =
        source_open(path, workspace->settings->load.encoding, workspace->notes, error);
    g_autoptr(GArray) rules = rules_new();
    if (source == NULL || !rules_read(source, &scope, rules, error))
        return NULL;
    g_autoptr(Theory) theory = theory_new();
    for (guint i = 0; i < rules->len; i++) {
        Rule *rule = &g_array_index(rules, Rule, i);
        if (!check_rule(workspace->task, rule, error)) {
            error_locate(error, rule->place);
            return NULL;
        }
        g_ptr_array_add(theory, g_steal_pointer(&rule->clause));
    }
    if (theory->len == 0) {
        fail_at(error, (Place){path, 0, 0}, "the file holds no rule");
        return NULL;
    }
    return g_steal_pointer(&theory);
}

static gboolean count(Cover *cover, void *data, GError **error)
{
    Scoring *scoring = data;
    g_autoptr(GTimer) timer = g_timer_new();
    scoring->engine = cover_engine_name(cover);
    const gboolean ok = tally_count(cover, scoring->task, scoring->theory, cover_all(cover),
                                    &scoring->tally, error);
    scoring->stats.recount = g_timer_elapsed(timer, NULL);
    return ok;
}

json_t *run_score(const Settings *settings, char *const *task_and_rules, const Notes *notes,
                  GError **error)
{
    g_autoptr(Workspace) workspace =
        workspace_open_task(settings, task_and_rules[0], FALSE, notes, error);
    g_autoptr(Theory) theory =
        workspace != NULL ? read_theory(workspace, task_and_rules[1], error) : NULL;
    if (theory == NULL)
        return NULL;
    workspace->task->recursive = theory_is_recursive(theory);
    Scoring scoring = {
        .task = workspace->task, .theory = theory, .stats = {.candidates = theory->len}};
    json_t *result = NULL;
    if (workspace_with_cover(workspace, count, &scoring, &scoring.stats.read, error))
        result =
            json_pack("{si ss ss ss so so sn so}", "format", FORMAT_VERSION, "name",
                      workspace->task->target.relation->predicate, "engine", scoring.engine,
                      "stopped", "the given rules are counted", "rules",
                      tally_rules_json(&scoring.tally, NULL, theory, NULL), "train",
                      tally_matrix_json(scoring.tally.covered, scoring.tally.total), "held_out",
                      "stats", tally_stats_json(&scoring.stats, pool_queries(workspace->pool)));
    tally_clear(&scoring.tally);
    return result;
}
