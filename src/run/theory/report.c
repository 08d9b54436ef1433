/* `report`: gathers what the page shows of a published theory. */
#include "base/document.h"
#include "format/report/report_page.h"
#include "run/helpers.h"
#include "run/run.h"
#include "run/theory/published.h"
#include "run/theory/witness.h"
#include "sqlgen/view.h"
#include "store/history.h"

enum { SAMPLE_ROWS = 5 };

static void add_join(const Literal *from, guint from_column, const Literal *to, guint to_column,
                     json_t *joins)
{
    json_auto_t *join =
        json_pack("{ss ss ss ss}", "from", from->relation->predicate, "from_column",
                  from->relation->columns[from_column].name, "to", to->relation->predicate,
                  "to_column", to->relation->columns[to_column].name);
    for (size_t i = 0; i < json_array_size(joins); i++) {
        if (json_equal(json_array_get(joins, i), join))
            return;
    }
    json_array_append(joins, join);
}

/* Where each variable first stands. */
typedef struct {
    const Literal *literals[VARIABLE_LIMIT];
    guint columns[VARIABLE_LIMIT];
} Origins;

static void add_joins(const Literal *literal, Origins *origins, json_t *joins)
{
    for (guint i = 0; literal->body != NULL && i < literal->body->len; i++)
        add_joins(body_at(literal->body, i), origins, joins);
    for (guint i = 0; literal->relation != NULL && i < literal->arity; i++) {
        const guint variable = literal->args[i].variable;
        if (!term_is_variable(literal->args[i]))
            continue;
        if (origins->literals[variable] != NULL && origins->literals[variable] != literal) {
            add_join(origins->literals[variable], origins->columns[variable], literal, i, joins);
            continue;
        }
        origins->literals[variable] = literal;
        origins->columns[variable] = i;
    }
}

static gboolean describe_rule(const Published *published, guint position, json_t *joins,
                              GError **error)
{
    const Workspace *workspace = published->workspace;
    const Clause *ground = theory_at(published->ground, position);
    const Clause *clause = theory_at(published->theory, position);
    json_t *rule = json_array_get(json_object_get(published->result, "rules"), position);
    g_autofree char *sql =
        view_clause_rows(&(SqlContext){.dialect = workspace->db->dialect}, ground, ROWS_DISTINCT);
    json_object_set_new(rule, "sql", json_string(sql));
    Origins origins = {{NULL}, {0}};
    if (!task_is_on_table(workspace->task))
        add_joins(clause->head, &origins, joins);
    for (guint i = 0; i < clause->body->len; i++)
        add_joins(body_at(clause->body, i), &origins, joins);

    /* On a table the sample shows its columns; otherwise, the view's. */
    g_autoptr(Clause) rows = task_start(workspace->task);
    Relation view = *workspace->task->target.relation;
    view.table = document_text(rule, "view");
    g_ptr_array_add(rows->body, literal_copy(rows->head));
    body_at(rows->body, rows->body->len - 1)->relation = &view;
    json_auto_t *solutions = witness_find(workspace->db, rows->body, SAMPLE_ROWS, error);
    json_t *sample = json_array();
    for (size_t i = 0; i < json_array_size(solutions); i++)
        json_array_append(
            sample,
            json_object_get(
                json_array_get(json_object_get(json_array_get(solutions, i), "tables"), 0), "row"));
    json_object_set_new(rule, "sample", sample);
    return solutions != NULL;
}

json_t *run_report(const Settings *settings, char *const *name, const Notes *notes, GError **error)
{
    g_auto(Published) published = {0};
    if (!published_open_current(&published, settings, name[0], notes, error))
        return NULL;
    helpers_use_views(published.theory);
    json_t *joins = json_array();
    json_object_set_new(published.result, "joins", joins);
    const Task *task = published.workspace->task;
    json_object_set_new(published.result, "root",
                        json_string(task_is_on_table(task)
                                        ? task_line_at(task, 0)->relation->predicate
                                        : task->target.relation->predicate));
    for (guint i = 0; i < published.theory->len; i++) {
        if (!describe_rule(&published, i, joins, error))
            return NULL;
    }
    if (settings->format == OUTPUT_JSON)
        return json_incref(published.result);
    g_autofree char *page = report_page(published.result);
    return json_pack("{si ss}", "format", FORMAT_VERSION, "document", page);
}
