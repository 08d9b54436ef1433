/* `report`: gathers what the page shows of a published theory. */
#include "base/document.h"
#include "format/report/report_page.h"
#include "format/words/words.h"
#include "run/helpers.h"
#include "run/run.h"
#include "run/theory/narrowing.h"
#include "run/theory/witness.h"
#include "sqlgen/scorecard.h"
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

/* On a table the sample shows its columns; otherwise, the view's. */
static gboolean add_sample(const Workspace *workspace, json_t *rule, GError **error)
{
    g_autoptr(Clause) rows = task_start(workspace->task);
    Relation view = *workspace->task->target.relation;
    view.table = document_text(rule, "view");
    g_ptr_array_add(rows->body, literal_copy(rows->head));
    body_at(rows->body, rows->body->len - 1)->relation = &view;
    json_auto_t *solutions = witness_find(workspace->db, NULL, rows->body, SAMPLE_ROWS, error);
    json_t *sample = json_array();
    for (size_t i = 0; i < json_array_size(solutions); i++)
        json_array_append(
            sample,
            json_object_get(
                json_array_get(json_object_get(json_array_get(solutions, i), "tables"), 0), "row"));
    json_object_set_new(rule, "sample", sample);
    return solutions != NULL;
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
    /* The words are made anew, so that a run of an earlier release reads as a new one does. */
    if (task_is_on_table(workspace->task))
        words_add_to(rule, workspace->task, clause);
    else
        add_joins(clause->head, &origins, joins);
    for (guint i = 0; i < clause->body->len; i++)
        add_joins(body_at(clause->body, i), &origins, joins);
    return published->settings.no_samples || add_sample(workspace, rule, error);
}

static void describe_scorecard(const Published *published)
{
    const Workspace *workspace = published->workspace;
    json_t *scorecard = json_object_get(published->result, "scorecard");
    for (guint i = 0; i < published->scorecard.rules->len; i++)
        words_add_to(json_array_get(json_object_get(scorecard, "rules"), i), workspace->task,
                     weighted_rule_at(&published->scorecard, i)->clause);
    g_autofree char *sql =
        scorecard_rows(workspace->db->dialect, workspace->task, &published->scorecard);
    json_object_set_new(scorecard, "sql", json_string(sql));
}

static const char *source_name(const Relation *examples)
{
    if (examples == NULL)
        return NULL;
    return examples->table != NULL ? examples->table : examples->predicate;
}

/* Which rows are the examples, and what makes one positive. */
static json_t *subject_json(const Published *published)
{
    const Task *task = published->workspace->task;
    const Subject *subject = &task->subject;
    if (!task_is_on_table(task))
        return json_pack("{ss? ss? sb}", "positives", source_name(task->positives.relation),
                         "negatives", source_name(task->negatives.relation), "positives_only",
                         json_is_true(json_object_get(json_object_get(published->run, "settings"),
                                                      "positives-only")));
    const gboolean is_label = subject->class_column == NULL && subject->value == NULL;
    return json_pack("{ss ss? ss? ss? ss? ss?}", "table", subject->table, "positive",
                     is_label ? subject->positive : NULL, "class", subject->class_column, "where",
                     subject->where, "train_where", subject->train_where, "as_of", subject->moment);
}

static void describe_task(const Published *published)
{
    const Task *task = published->workspace->task;
    const Relation *root =
        task_is_on_table(task) ? task_line_at(task, 0)->relation : task->target.relation;
    g_autofree char *question = words_question(task);
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *time = g_date_time_format(now, "%FT%TZ");
    json_object_update_new(published->result,
                           json_pack("{ss ss so ss}", "root", root->predicate, "question", question,
                                     "subject", subject_json(published), "reported_at", time));
}

/* The rest of the page is worth having even if the table is too large to count in time. */
static gboolean add_narrowing(const Published *published, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (!task_is_on_table(published->workspace->task) || narrowing_count(published, &cause))
        return TRUE;
    if (!error_is(cause, ERROR_TIMEOUT) && !error_is(cause, ERROR_FAILED))
        return error_pass(error, &cause);
    note(published->workspace->notes, NOTE_WARNING,
         "the report does not say how each condition narrows the rows: %s", cause->message);
    g_autofree char *why = g_utf8_make_valid(cause->message, -1);
    json_object_set_new(published->result, "not_counted", json_string(why));
    return TRUE;
}

json_t *run_report(const Settings *settings, char *const *name, const Notes *notes, GError **error)
{
    g_auto(Published) published = {0};
    if (!published_open_current(&published, settings, name[0], notes, error))
        return NULL;
    helpers_use_views(published.theory);
    json_t *joins = json_array();
    json_object_set_new(published.result, "joins", joins);
    describe_task(&published);
    for (guint i = 0; i < published.theory->len; i++) {
        if (!describe_rule(&published, i, joins, error))
            return NULL;
    }
    if (published.scorecard.rules != NULL)
        describe_scorecard(&published);
    if (!add_narrowing(&published, error))
        return NULL;
    if (settings->format == OUTPUT_JSON)
        return json_incref(published.result);
    g_autofree char *page = report_page(published.result);
    return json_pack("{si ss}", "format", FORMAT_VERSION, "document", page);
}
