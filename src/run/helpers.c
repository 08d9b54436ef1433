#include "run/helpers.h"

#include "bias/domain.h"
#include "cover/sql/derived.h"
#include "db/capability.h"
#include "format/rules/clause_text.h"
#include "sqlgen/view.h"

enum { JOINING_MODES = MODE_INPUT | MODE_OLD | MODE_NEW };

/* The modes that the variable's columns have in the clause's body. */
static guint modes_of(const Task *task, const Clause *clause, Term variable)
{
    guint modes = 0;
    for (guint i = 0; i < clause->body->len; i++) {
        const Literal *literal = body_at(clause->body, i);
        for (guint j = 0; literal->relation != NULL && j < literal->arity; j++) {
            if (!term_equal(literal->args[j], variable))
                continue;
            const Argument source = task_argument(task, literal->relation, j);
            modes |= source.modes;
            if ((source.modes & MODE_FIXED) ||
                (source.name != NULL && task_target_argument(task, source.name) >= 0))
                modes |= MODE_INPUT;
        }
    }
    return modes;
}

static void add_line(const Workspace *workspace, Relation *helper)
{
    const TaskLine line = {.relation = helper, .arguments = g_new0(Argument, helper->arity)};
    for (guint i = 0; i < helper->arity; i++) {
        guint modes = 0;
        for (guint j = 0; j < helper->definition->len; j++) {
            const Clause *clause = theory_at(helper->definition, j);
            modes |= modes_of(workspace->task, clause, clause->head->args[i]) & JOINING_MODES;
        }
        /* Without a name, the column is not tied to an argument of the target. */
        line.arguments[i] = (Argument){.name = "", .modes = modes != 0 ? modes : MODE_NEW};
        Column *column = &helper->columns[i];
        column->unindexed = TRUE;
        column->converted = column->collation != NULL &&
                            !dialect_has(workspace->db->dialect, CAPABILITY_VIEWS_KEEP_COLLATION);
    }
    g_array_append_val(workspace->task->lines, line);
}

void helpers_add_lines(const Workspace *workspace, const GPtrArray *helpers)
{
    helpers_infer_columns(helpers);
    for (guint i = 0; i < helpers->len; i++)
        add_line(workspace, helpers->pdata[i]);
}

void helper_compile(const Workspace *workspace, Relation *helper)
{
    g_autofree char *rows =
        view_union_rows(&(SqlContext){.dialect = workspace->db->dialect}, helper->definition);
    helper->query = g_intern_string(rows);
}

gboolean helpers_compile(const Workspace *workspace, const Theory *theory, GError **error)
{
    const Relation *target = workspace->task->target.relation;
    g_autoptr(GPtrArray) helpers = theory_helpers(theory);
    g_autoptr(GPtrArray) recurring = g_ptr_array_new();
    for (guint i = 0; i < helpers->len; i++) {
        if (helper_recurs(helpers->pdata[i], target))
            g_ptr_array_add(recurring, helpers->pdata[i]);
        else
            helper_compile(workspace, helpers->pdata[i]);
    }
    if (recurring->len == 0)
        return TRUE;
    g_autoptr(Theory) ground = domain_ground_theory(workspace->task, workspace->db, theory, error);
    if (ground == NULL)
        return FALSE;
    g_autoptr(Theory) group = theory_group(ground);
    /* The target's rows are kept in its own types too, which so far are those of its examples. */
    theory_widen_heads(group);
    g_autoptr(GPtrArray) queries = derived_queries(workspace->db, group, recurring, error);
    for (guint i = 0; queries != NULL && i < recurring->len; i++)
        ((Relation *)recurring->pdata[i])->query = g_intern_string(queries->pdata[i]);
    return queries != NULL;
}

void helpers_use_views(const Theory *theory)
{
    g_autoptr(GPtrArray) helpers = theory_helpers(theory);
    for (guint i = 0; i < helpers->len; i++)
        ((Relation *)helpers->pdata[i])->query = NULL;
}

json_t *helpers_json(const Theory *theory, gboolean with_views)
{
    g_autoptr(GPtrArray) helpers = theory_helpers(theory);
    json_t *clauses = json_array();
    for (guint i = 0; i < helpers->len; i++) {
        const Relation *helper = helpers->pdata[i];
        for (guint j = 0; j < helper->definition->len; j++) {
            g_autofree char *text = clause_text(theory_at(helper->definition, j));
            json_array_append_new(clauses,
                                  json_pack("{ss ss ss*}", "predicate", helper->predicate, "clause",
                                            text, "view", with_views ? helper->table : NULL));
        }
    }
    return clauses;
}
