#include "run/theory_file.h"

#include "base/document.h"
#include "base/names.h"
#include "format/rules/rules.h"
#include "logic/typecheck.h"
#include "run/helper_file.h"
#include "run/helpers.h"

/* A literal may stop short of the values that are derived from its table's columns. */
static gboolean takes(const Relation *relation, guint arity)
{
    return arity == relation->arity ||
           (arity > 0 && arity < relation->arity && relation->columns[arity].formula != NULL &&
            relation->columns[arity - 1].formula == NULL);
}

static const Relation *find_relation(const char *predicate, guint arity, void *data, GError **error)
{
    const Task *task = data;
    const Relation *other_arity = NULL;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint pass = 0; pass < 2; pass++) { /* the exact spelling first */
        for (guint i = 0; i <= task->lines->len; i++) {
            const Relation *relation =
                i == 0 ? task_published(task) : task_line_at(task, i - 1)->relation;
            g_ptr_array_add(names, (char *)relation->predicate);
            if (pass == 0 ? !g_str_equal(predicate, relation->predicate)
                          : g_ascii_strcasecmp(predicate, relation->predicate) != 0 &&
                                g_strcmp0(predicate, relation->table) != 0)
                continue;
            if (takes(relation, arity))
                return relation;
            other_arity = relation;
        }
    }
    if (other_arity != NULL) {
        fail(error, ERROR_INPUT, "wrong arity: in the task %s has %u argument%s, not %u", predicate,
             other_arity->arity, plural(other_arity->arity), arity);
        if (task_is_on_table(task))
            error_advise(
                error,
                "the arguments are the columns that 'hornview discover' lists on the table's line");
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

static gboolean check_plain_rule(const Task *task, const Rule *rule, GError **error)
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
    if (task_is_on_table(task) && !task_anchor(task, rule->clause))
        return fail(error, ERROR_INPUT, "the rule has too many variables");
    if (!task_is_on_table(task))
        clause_fold(rule->clause);
    clause_renumber(rule->clause, NULL);
    return TRUE;
}

static gboolean check_rule(const Task *task, Rule *rule, GError **error)
{
    const Literal *head = rule->clause->head;
    if (task->subject.classifier == NULL)
        return check_plain_rule(task, rule, error);
    if (!head->relation->decides || term_is_variable(head->args[head->arity - 1]))
        return fail(error, ERROR_INPUT, "the head must be the key, and then a class");
    g_autoptr(Clause) given = rule->clause;
    g_autoptr(Clause) plain = rule->clause = task_without_class(task, given);
    const gboolean ok = check_plain_rule(task, rule, error);
    rule->clause = task_with_class(task, plain, head->args[head->arity - 1].text);
    return ok;
}

typedef struct {
    const Task *task;
    GPtrArray *helpers; /* that the file defines */
} Reader;

static const Relation *resolve(const char *predicate, guint arity, void *data, GError **error)
{
    const Reader *reader = data;
    const Relation *helper = helper_file_find(reader->helpers, predicate, arity);
    return helper != NULL ? helper : find_relation(predicate, arity, (Task *)reader->task, error);
}

static Theory *theory_read(const Reader *reader, Source *source, const Notes *notes, GError **error)
{
    const RuleScope scope = {resolve, (Reader *)reader, notes};
    g_autoptr(GArray) rules = rules_new();
    if (!rules_read(source, &scope, rules, error) ||
        !helper_file_take(reader->helpers, rules, reader->task->target.relation, error))
        return NULL;
    g_autoptr(Theory) theory = theory_new();
    for (guint i = 0; i < rules->len; i++) {
        Rule *rule = &g_array_index(rules, Rule, i);
        if (!check_rule(reader->task, rule, error)) {
            error_locate(error, rule->place);
            return NULL;
        }
        g_ptr_array_add(theory, g_steal_pointer(&rule->clause));
    }
    if (theory->len == 0) {
        fail_at(error, (Place){source_place(source).file, 0, 0}, "the file holds no rule");
        return NULL;
    }
    return g_steal_pointer(&theory);
}

static Theory *read_with_helpers(const Workspace *workspace, Source *source, const Notes *notes,
                                 GError **error)
{
    Task *task = workspace->task;
    g_autoptr(GPtrArray) helpers =
        task_is_on_table(task)
            ? g_ptr_array_new()
            : helper_file_declare(task, source, &(RuleScope){find_relation, task, NULL}, error);
    g_autoptr(Theory) theory =
        helpers != NULL ? theory_read(&(Reader){task, helpers}, source, notes, error) : NULL;
    if (theory == NULL)
        return NULL;
    g_autoptr(GPtrArray) used = theory_helpers(theory);
    helpers_add_lines(workspace, used);
    return helpers_compile(workspace, theory, error) ? g_steal_pointer(&theory) : NULL;
}

Theory *theory_read_file(const Workspace *workspace, const char *path, GError **error)
{
    g_autoptr(Source) source =
        source_open(path, workspace->settings->load.encoding, workspace->notes, error);
    return source != NULL ? read_with_helpers(workspace, source, workspace->notes, error) : NULL;
}

static void add_clauses(GString *text, const json_t *rules)
{
    for (size_t i = 0; i < json_array_size(rules); i++)
        g_string_append_printf(text, "%s.\n", document_text(json_array_get(rules, i), "clause"));
}

Theory *theory_read_json(const Task *task, const json_t *rules, GError **error)
{
    g_autoptr(GString) text = g_string_new("\n");
    add_clauses(text, rules);
    g_autoptr(Source) source = source_from_text("the stored rules", text->str);
    g_autoptr(GPtrArray) no_helpers = g_ptr_array_new();
    return theory_read(&(Reader){task, no_helpers}, source, NULL, error);
}

static void name_views(const Workspace *workspace, const Theory *theory, const json_t *stored)
{
    g_autoptr(GPtrArray) helpers = theory_helpers(theory);
    for (guint i = 0; i < helpers->len; i++) {
        Relation *helper = helpers->pdata[i];
        helper->schema = workspace->store.schema;
        for (size_t j = 0; j < json_array_size(stored); j++) {
            const json_t *clause = json_array_get(stored, j);
            if (g_str_equal(document_text(clause, "predicate"), helper->predicate))
                helper->table = g_intern_string(document_text(clause, "view"));
        }
    }
}

Theory *theory_read_result(const Workspace *workspace, const json_t *result, GError **error)
{
    g_autoptr(GString) text = g_string_new("\n");
    add_clauses(text, json_object_get(result, "rules"));
    add_clauses(text, json_object_get(result, "helpers"));
    g_autoptr(Source) source = source_from_text("the stored rules", text->str);
    Theory *theory = read_with_helpers(workspace, source, NULL, error);
    if (theory != NULL)
        name_views(workspace, theory, json_object_get(result, "helpers"));
    return theory;
}
