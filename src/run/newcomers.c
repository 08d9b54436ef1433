#include "run/newcomers.h"

#include "base/document.h"
#include "db/types.h"
#include "run/confusion.h"
#include "run/recount_table.h"
#include "table/question/subject.h"

static const char *const CELLS[] = {"tp", "fp", "fn", "tn"};

/* The column of the task's first line that grows with each new row, or -1. */
static int find_marker(const Task *task)
{
    const Relation *key = task->target.relation;
    return key->arity == 1 && key->columns[0].type == COLUMN_INTEGER
               ? task_line_column(task_line_at(task, 0), task->target.arguments[0].name)
               : subject_date(task);
}

static char *marker_value(Dialect dialect, const Column *column)
{
    g_autofree char *name = sql_format(dialect, "%I", column->name);
    g_autofree char *stored = type_comparable(dialect, column, name);
    return type_as_date(dialect, column, stored);
}

gboolean newcomers_mark(const Workspace *workspace, json_t *result, GError **error)
{
    const Task *task = workspace->task;
    const Dialect dialect = workspace->db->dialect;
    const int marker = find_marker(task);
    json_object_set_new(result, "newest", json_null());
    if (marker < 0)
        return TRUE;
    const Relation *table = task->subject.population;
    const Column *column = &table->columns[marker];
    g_autofree char *value = marker_value(dialect, column);
    g_autofree char *read = type_read(dialect, column, value);
    g_autofree char *class = subject_class_number(task, dialect);
    g_autoptr(GPtrArray) rows =
        db_rows(workspace->db, error,
                "SELECT %s AS hv_newest FROM %T WHERE (%s) AND %s IS NOT NULL AND %s IS NOT NULL "
                "ORDER BY %s DESC LIMIT 1",
                read, table->schema, table->table, table->filter != NULL ? table->filter : "1 = 1",
                class, value, value);
    g_autofree char *last =
        rows != NULL && rows->len > 0 ? type_canonical(dialect, column, db_cell(rows, 0, 0)) : NULL;
    if (last != NULL)
        json_object_set_new(result, "newest",
                            json_pack("{ss ss}", "column", column->name, "value", last));
    return rows != NULL;
}

/* Sets the report's "new" to the counts on the rows beyond the newest. */
static gboolean count_beyond(const Workspace *workspace, const Theory *ground, const Column *column,
                             const char *newest, json_t *report, GError **error)
{
    const Dialect dialect = workspace->db->dialect;
    g_autofree char *value = marker_value(dialect, column);
    g_autofree char *last = type_constant(dialect, column, newest);
    Task task = *workspace->task;
    Relation rows = *task.subject.population;
    g_autofree char *filter = g_strdup_printf(
        "(%s) AND %s > %s", rows.filter != NULL ? rows.filter : "1 = 1", value, last);
    rows.filter = filter;
    task.subject.population = &rows;
    Workspace narrowed = *workspace;
    narrowed.task = &task;
    g_auto(Tally) tally = {0};
    if (!recount_table(&narrowed, ground, &tally, error))
        return FALSE;
    json_object_set_new(report, "new", tally_matrix_json(tally.covered, tally.total));
    if (tally.confusion != NULL)
        confusion_report(report, "new", task.subject.classes, tally.confusion);
    json_object_set_new(report, "new_by", json_sprintf("%s > %s", column->name, newest));
    return TRUE;
}

/* The matrix of several classes is a sum of one for each, so only "tp" and "fn" count a row once.
 */
static long long count_rows(const json_t *matrix)
{
    const long long positives = document_count(matrix, "tp") + document_count(matrix, "fn");
    return json_object_get(matrix, "classes") != NULL
               ? positives
               : positives + document_count(matrix, "fp") + document_count(matrix, "tn");
}

/* What has been added to each count, or NULL if any has shrunk. */
static json_t *growth_of(const json_t *report)
{
    json_auto_t *growth = json_object();
    for (gsize i = 0; i < G_N_ELEMENTS(CELLS); i++) {
        const long long more = document_count(json_object_get(report, "now"), CELLS[i]) -
                               document_count(json_object_get(report, "train"), CELLS[i]);
        if (more < 0)
            return NULL;
        json_object_set_new(growth, CELLS[i], json_integer(more));
    }
    return json_incref(growth);
}

static void warn_of_older_errors(const Workspace *workspace, const json_t *report)
{
    enum { NOTABLE_ERRORS = 10 };
    static const char *const errors[] = {"fp", "fn"};
    long long most = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(errors); i++)
        most = MAX(most, document_count(json_object_get(report, "now"), errors[i]) -
                             document_count(json_object_get(report, "new"), errors[i]) -
                             document_count(json_object_get(report, "train"), errors[i]));
    if (most >= NOTABLE_ERRORS)
        note(workspace->notes, NOTE_WARNING,
             "the rules are wrong on at least %lld more of the older rows than they were; those "
             "have changed or got their label late, and are not counted as new",
             most);
}

/* Where the marker misses rows, as it does those that got their label late, the growth of the
 * counts tells of them all, provided that the old rows are as they were. */
gboolean newcomers_count(const Workspace *workspace, const Theory *ground, const json_t *result,
                         json_t *report, GError **error)
{
    const Task *task = workspace->task;
    const json_t *newest = json_object_get(result, "newest");
    int marker = json_is_object(newest) ? find_marker(task) : -1;
    if (marker >= 0 && !g_str_equal(task->subject.population->columns[marker].name,
                                    document_text(newest, "column")))
        marker = -1;
    if (marker >= 0 && !count_beyond(workspace, ground, &task->subject.population->columns[marker],
                                     document_text(newest, "value"), report, error))
        return FALSE;
    const long long n_added =
        count_rows(json_object_get(report, "now")) - count_rows(json_object_get(report, "train"));
    const long long n_marked = count_rows(json_object_get(report, "new"));
    if (marker >= 0 && n_marked >= n_added) {
        warn_of_older_errors(workspace, report);
        return TRUE;
    }
    json_t *growth = growth_of(report);
    if (growth != NULL) {
        json_object_set_new(report, "new", growth);
        json_object_set_new(report, "new_by", json_string("the growth of the counts"));
    } else if (task_is_on_table(task)) {
        note(workspace->notes, NOTE_WARNING,
             "old rows of %s have changed, and %s, so a drift on new rows may go unnoticed",
             task->subject.table,
             marker >= 0 ? "only some new ones can be told from them"
                         : "new ones cannot be told from them");
    }
    return TRUE;
}
