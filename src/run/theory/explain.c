/* `explain`: why a theory covers a row, or why not. */
#include <math.h>

#include "base/document.h"
#include "format/rules/clause_text.h"
#include "format/words/failure.h"
#include "format/words/words.h"
#include "run/run.h"
#include "run/theory/facts.h"
#include "sqlgen/relation_sql.h"
#include "store/history.h"

enum { WITNESS_LIMIT = 3 };

/* What a failed literal was given, where a solution of those before it says so. */
static json_t *failure_json(const Probe *probe, const Clause *rule, const Literal *literal,
                            const char *text, const json_t *solutions)
{
    const char *values[VARIABLE_LIMIT];
    for (guint i = 0; i < VARIABLE_LIMIT; i++)
        values[i] = probe_value(solutions, i);
    for (guint i = 0; i < rule->head->arity; i++)
        values[rule->head->args[i].variable] = probe->key[i];
    const gboolean has_value = literal->kind == LITERAL_COMPARE || literal->kind == LITERAL_AMONG ||
                               literal->kind == LITERAL_BETWEEN;
    const json_t *solution = json_array_get(solutions, 0);
    return json_pack(
        "{ss sO* ss}", "literal", text, "value",
        has_value ? json_array_get(json_object_get(solution, "values"), literal->args[0].variable)
                  : NULL,
        "words", failure_words(rule, literal, values));
}

static gboolean needs(const Literal *literal, VarSet lost, VarSet known)
{
    const VarSet variables = literal_variables(literal);
    return varset_meets(variables, varset_minus(lost, known));
}

static Clause *ground_rule(const Probe *probe, guint position)
{
    const Published *published = probe->published;
    Clause *rule =
        task_without_class(published->workspace->task, theory_at(published->ground, position));
    clause_unfold_head(rule);
    return rule;
}

static gboolean fires(const json_t *report)
{
    return json_is_true(json_object_get(report, "fires"));
}

/* Takes the literals of a rule that does not fire one by one, and keeps those that can hold
 * together. */
static gboolean find_failures(const Probe *probe, guint position, json_t *report, GError **error)
{
    if (fires(report) || json_object_get(report, "missed") != NULL)
        return TRUE;
    g_autoptr(Clause) rule = ground_rule(probe, position);
    g_autoptr(GPtrArray) texts = clause_literal_texts(rule);
    g_autoptr(Body) kept = g_ptr_array_new();
    json_auto_t *solutions = json_array();
    json_t *failed = json_object_get(report, "failed");
    VarSet lost = {{0}};
    guint n_missed = 0;
    for (guint i = 0; i < rule->body->len; i++) {
        Literal *literal = body_at(rule->body, i);
        const gboolean hangs =
            needs(literal, lost, varset_union(literal_variables(rule->head), body_variables(kept)));
        g_ptr_array_add(kept, literal);
        json_auto_t *found = hangs ? json_array() : probe_solve(probe, rule->head, kept, 1, error);
        if (found == NULL)
            return FALSE;
        if (json_array_size(found) > 0) {
            json_array_clear(solutions);
            json_array_extend(solutions, found);
            continue;
        }
        g_ptr_array_set_size(kept, (int)kept->len - 1);
        lost = varset_union(lost, literal_variables(literal));
        n_missed++;
        if (!hangs)
            json_array_append_new(failed,
                                  failure_json(probe, rule, literal, texts->pdata[i], solutions));
    }
    json_object_set_new(report, "missed", json_integer(n_missed));
    json_object_set(report, "solutions", solutions);
    return TRUE;
}

/* The words are made anew, since those of an older run may be in another style. */
static gboolean add_conditions(const Probe *probe, guint position, json_t *report, GError **error)
{
    const Task *task = probe->published->workspace->task;
    const Clause *stored = theory_at(probe->published->theory, position);
    g_autofree char *words = words_for(task, stored);
    if (words == NULL)
        return TRUE;
    g_autoptr(Clause) rule = task_without_class(task, stored);
    json_object_set_new(report, "words", json_string(words));
    return json_object_set_new(report, "conditions",
                               facts_of_rule(probe, rule, fires(report), error)) == 0;
}

/* The start of a rule's report, which says whether it fires. */
static json_t *try_rule(const Probe *probe, guint position, GError **error)
{
    const json_t *stored =
        json_array_get(json_object_get(probe->published->result, "rules"), position);
    g_autoptr(Clause) rule = ground_rule(probe, position);
    json_t *solutions = probe_solve(probe, rule->head, rule->body, WITNESS_LIMIT, error);
    if (solutions == NULL)
        return NULL;
    return json_pack("{si sO sO* sO* sb so s[]}", "position", (int)position + 1, "clause",
                     json_object_get(stored, "clause"), "words", json_object_get(stored, "words"),
                     "class", json_object_get(stored, "class"), "fires",
                     json_array_size(solutions) > 0, "solutions", solutions, "failed");
}

static gboolean add_details(const Probe *probe, guint position, json_t *report, GError **error)
{
    if (!find_failures(probe, position, report, error) ||
        !add_conditions(probe, position, report, error))
        return FALSE;
    json_t *solutions = json_object_get(report, "solutions");
    for (size_t i = 0; i < json_array_size(solutions); i++)
        json_array_set(solutions, i, json_object_get(json_array_get(solutions, i), "tables"));
    return TRUE;
}

static gboolean holds(const Probe *probe, const Clause *clause, gboolean *found, GError **error)
{
    json_auto_t *rows = probe_solve(probe, clause->head, clause->body, 1, error);
    *found = json_array_size(rows) > 0;
    return rows != NULL;
}

/* Fails if the row does not exist. `in_views` says whether --where lets it into the views. */
static gboolean find_row(const Probe *probe, gboolean *in_views, GError **error)
{
    const Task *task = probe->published->workspace->task;
    g_autoptr(Clause) start = task_start(task);
    g_autoptr(Clause) narrowed = task_ground(task, start);
    gboolean exists = FALSE;
    return holds(probe, start, &exists, error) &&
           (exists || fail(error, ERROR_INPUT, "%s has no row with the key %s", task->subject.table,
                           probe->key[0])) &&
           holds(probe, narrowed, in_views, error);
}

/* The entries that the row meets, and the prediction that they add up to. */
static json_t *scorecard_json(const Probe *probe, GError **error)
{
    const Task *task = probe->published->workspace->task;
    const WeightedTheory *scorecard = &probe->published->scorecard;
    json_auto_t *entries = json_array();
    double total = scorecard->base;
    for (guint i = 0; i < scorecard->rules->len; i++) {
        const WeightedRule *rule = weighted_rule_at(scorecard, i);
        gboolean met = FALSE;
        if (!holds(probe, rule->clause, &met, error))
            return NULL;
        if (!met)
            continue;
        json_t *entry = json_pack("{sf}", "weight", rule->weight);
        words_add_to(entry, task, rule->clause);
        json_array_append_new(entries, entry);
        total += rule->weight;
    }
    const gboolean is_number = task->subject.value != NULL;
    return json_pack("{sf sO sf sf ss*}", "base", scorecard->base, "rules", entries, "points",
                     total, "prediction", is_number ? total : 1 / (1 + exp(-total)), "expression",
                     task->subject.value);
}

/* The rule with the fewest conditions that fail and, of several, the fewest literals. */
static json_t *find_nearest(const Probe *probe, const json_t *rules, GError **error)
{
    const Task *task = probe->published->workspace->task;
    const Theory *theory = probe->published->theory;
    g_autofree guint *n_failed = g_new0(guint, theory->len);
    guint fewest = G_MAXUINT;
    for (guint i = 0; i < theory->len; i++) {
        g_autoptr(Clause) rule = task_without_class(task, theory_at(theory, i));
        if (task_is_on_table(task) && !facts_count_failures(probe, rule, &n_failed[i], error))
            return NULL;
        fewest = MIN(fewest, n_failed[i]);
    }
    json_t *nearest = NULL;
    for (guint i = 0; i < theory->len; i++) {
        json_t *rule = json_array_get(rules, i);
        if (n_failed[i] > fewest)
            continue;
        if (!find_failures(probe, i, rule, error))
            return NULL;
        if (nearest == NULL || document_count(rule, "missed") < document_count(nearest, "missed"))
            nearest = rule;
    }
    return nearest;
}

static json_t *explain_rules(const Probe *probe, GError **error)
{
    const Published *published = probe->published;
    const Task *task = published->workspace->task;
    json_auto_t *rules = json_array();
    const json_t *first = NULL;
    for (guint i = 0; i < published->ground->len; i++) {
        json_t *rule = try_rule(probe, i, error);
        if (json_array_append_new(rules, rule) != 0)
            return NULL;
        if (first == NULL && fires(rule))
            first = rule;
    }
    const json_t *nearest = NULL;
    if (first == NULL && (nearest = find_nearest(probe, rules, error)) == NULL)
        return NULL;
    /* JSON has the details of every rule, and the text only those of some. */
    for (guint i = 0; i < published->ground->len; i++) {
        json_t *rule = json_array_get(rules, i);
        if ((published->settings.format == OUTPUT_JSON || fires(rule) || rule == nearest) &&
            !add_details(probe, i, rule, error))
            return NULL;
    }
    json_t *key = json_object();
    for (guint i = 0; i < task->target.relation->arity; i++)
        json_object_set_new(key, task->target.relation->columns[i].name,
                            json_string(probe->key[i]));
    return json_pack("{so sb sO* sO? sO}", "key", key, "covered", first != NULL, "class",
                     json_object_get(first, "class"), "nearest",
                     json_object_get(nearest, "position"), "rules", rules);
}

static json_t *explain_row(const Probe *probe, GError **error)
{
    const Task *task = probe->published->workspace->task;
    gboolean in_views = TRUE;
    if (task_is_on_table(task) && !find_row(probe, &in_views, error))
        return NULL;
    json_auto_t *row = explain_rules(probe, error);
    if (row != NULL && !in_views)
        json_object_set_new(row, "outside", json_string(task->subject.where));
    else if (row == NULL ||
             (probe->published->scorecard.rules != NULL &&
              json_object_set_new(row, "scorecard", scorecard_json(probe, error)) != 0))
        return NULL;
    return json_incref(row);
}

json_t *run_explain(const Settings *settings, char *const *name_and_keys, const Notes *notes,
                    GError **error)
{
    g_auto(Published) published = {0};
    if (!published_open_current(&published, settings, name_and_keys[0], notes, error))
        return NULL;
    const Relation *target = published.workspace->task->target.relation;
    if ((g_strv_length((char **)name_and_keys) - 1) % target->arity != 0) {
        g_autofree char *columns =
            relation_sql_columns(published.workspace->db->dialect, NULL, target);
        fail(error, ERROR_INPUT, "a key of %s has %u values: %s", name_and_keys[0], target->arity,
             columns);
        return NULL;
    }
    json_auto_t *rows = json_array();
    for (char *const *words = name_and_keys + 1; *words != NULL; words += target->arity) {
        g_auto(Probe) probe = {0};
        if (!probe_open(&probe, &published, words, error) ||
            json_array_append_new(rows, explain_row(&probe, error)) != 0)
            return NULL;
    }
    return json_pack("{si ss sO}", "format", FORMAT_VERSION, "name", name_and_keys[0], "rows",
                     rows);
}
