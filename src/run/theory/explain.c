/* `explain`: why a theory covers a row, or why not. */
#include "base/document.h"
#include "db/server/inline_rows.h"
#include "format/rules/clause_text.h"
#include "run/run.h"
#include "run/theory/published.h"
#include "run/theory/witness.h"
#include "sqlgen/relation_sql.h"
#include "sqlgen/view.h"
#include "store/history.h"

enum { WITNESS_LIMIT = 3 };

typedef struct {
    const Published *published;
    const char *key[ARITY_LIMIT];       /* canonical */
    const Relation *given[ARITY_LIMIT]; /* each holds just that value */
} Question;

static gboolean read_key(Question *question, char *const *words, GError **error)
{
    const Relation *target = question->published->workspace->task->target.relation;
    for (guint i = 0; i < target->arity; i++) {
        const Column *column = &target->columns[i];
        g_autofree char *constant =
            g_utf8_validate(words[i], -1, NULL) ? column_read_constant(column, words[i]) : NULL;
        if (constant == NULL)
            return fail(error, ERROR_INPUT, "'%s' does not fit column %s, which is %s", words[i],
                        column->name, column_kind_name(column));
        question->key[i] = g_intern_string(constant);
    }
    return TRUE;
}

/* The solutions of some literals of a rule, with its head's variables set to the key. */
static json_t *solve(const Question *question, const Literal *head, const Body *literals,
                     guint limit, GError **error)
{
    const Relation *target = question->published->workspace->task->target.relation;
    g_autoptr(Body) body = body_copy(literals);
    for (guint i = 0; i < target->arity; i++) {
        Literal *given = literal_relation(question->given[i]);
        given->args[0] = head->args[i];
        g_ptr_array_insert(body, (int)i, given);
    }
    return witness_find(question->published->workspace->db, body, limit, error);
}

/* What a failed test was given to compare, where a solution of the rest says so. */
static json_t *failure_json(const Literal *literal, const char *text, const json_t *solution)
{
    const json_t *value =
        literal->kind == LITERAL_COMPARE || literal->kind == LITERAL_AMONG ||
                literal->kind == LITERAL_BETWEEN
            ? json_array_get(json_object_get(solution, "values"), literal->args[0].variable)
            : NULL;
    return json_pack("{ss sO*}", "literal", text, "value", value);
}

static gboolean needs(const Literal *literal, VarSet lost, VarSet known)
{
    const VarSet variables = literal_variables(literal);
    return varset_meets(variables, varset_minus(lost, known));
}

/* Takes the rule's literals one by one, and keeps those that can hold together. */
static gboolean find_failures(const Question *question, const Clause *rule, json_t *report,
                              GError **error)
{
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
        json_auto_t *found = hangs ? json_array() : solve(question, rule->head, kept, 1, error);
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
            json_array_append_new(
                failed, failure_json(literal, texts->pdata[i], json_array_get(solutions, 0)));
    }
    json_object_set_new(report, "missed", json_integer(n_missed));
    json_object_set(report, "solutions", solutions);
    return TRUE;
}

static json_t *explain_rule(const Question *question, guint position, GError **error)
{
    const Published *published = question->published;
    const json_t *stored = json_array_get(json_object_get(published->result, "rules"), position);
    g_autoptr(Clause) rule =
        task_without_class(published->workspace->task, theory_at(published->ground, position));
    clause_unfold_head(rule);
    json_t *solutions = solve(question, rule->head, rule->body, WITNESS_LIMIT, error);
    if (solutions == NULL)
        return NULL;
    json_auto_t *report =
        json_pack("{si sO sO* sO* sb so s[]}", "position", (int)position + 1, "clause",
                  json_object_get(stored, "clause"), "words", json_object_get(stored, "words"),
                  "class", json_object_get(stored, "class"), "fires",
                  json_array_size(solutions) > 0, "solutions", solutions, "failed");
    if (json_array_size(solutions) == 0 && !find_failures(question, rule, report, error))
        return NULL;
    solutions = json_object_get(report, "solutions");
    for (size_t i = 0; i < json_array_size(solutions); i++)
        json_array_set(solutions, i, json_object_get(json_array_get(solutions, i), "tables"));
    return json_incref(report);
}

static gboolean check_exists(const Question *question, GError **error)
{
    const Task *task = question->published->workspace->task;
    g_autoptr(Clause) start = task_start(task);
    json_auto_t *rows = solve(question, start->head, start->body, 1, error);
    return rows != NULL &&
           (json_array_size(rows) > 0 || fail(error, ERROR_INPUT, "%s has no row with the key %s",
                                              task->subject.table, question->key[0]));
}

static json_t *explain_rules(const Question *question, GError **error)
{
    const Task *task = question->published->workspace->task;
    if (task_is_on_table(task) && !check_exists(question, error))
        return NULL;
    json_auto_t *rules = json_array();
    const json_t *first = NULL;
    const json_t *nearest = NULL;
    for (guint i = 0; i < question->published->ground->len; i++) {
        json_t *rule = explain_rule(question, i, error);
        if (json_array_append_new(rules, rule) != 0)
            return NULL;
        if (first == NULL && json_is_true(json_object_get(rule, "fires")))
            first = rule;
        if (nearest == NULL || document_count(rule, "missed") < document_count(nearest, "missed"))
            nearest = rule;
    }
    json_t *key = json_object();
    for (guint i = 0; i < task->target.relation->arity; i++)
        json_object_set_new(key, task->target.relation->columns[i].name,
                            json_string(question->key[i]));
    return json_pack("{so sb sO* sO? sO}", "key", key, "covered", first != NULL, "class",
                     json_object_get(first, "class"), "nearest",
                     first == NULL ? json_object_get(nearest, "position") : NULL, "rules", rules);
}

static json_t *explain_key(const Published *published, char *const *words, GError **error)
{
    Question question = {.published = published};
    if (!read_key(&question, words, error))
        return NULL;
    Task *task = published->workspace->task;
    for (guint i = 0; i < task->target.relation->arity; i++) {
        Relation *given = task_add_relation(task, "given", 1);
        given->columns[0] = task->target.relation->columns[i];
        g_auto(InlineRows) row =
            inline_rows_new(published->workspace->db->dialect, given->columns, 1);
        inline_rows_add(&row, &question.key[i]);
        g_autofree char *query = inline_rows_query(&row);
        given->query = g_intern_string(query);
        question.given[i] = given;
    }
    return explain_rules(&question, error);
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
        if (json_array_append_new(rows, explain_key(&published, words, error)) != 0)
            return NULL;
    }
    return json_pack("{si ss sO}", "format", FORMAT_VERSION, "name", name_and_keys[0], "rows",
                     rows);
}
