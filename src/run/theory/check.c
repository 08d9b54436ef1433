/* `check`: whether a published theory still works, and still holds. */
#include <math.h>

#include "base/document.h"
#include "db/outgrown.h"
#include "fit/measures.h"
#include "run/confusion.h"
#include "run/newcomers.h"
#include "run/recount.h"
#include "run/run.h"
#include "run/scorecard.h"
#include "run/theory/published.h"
#include "store/history.h"
#include "store/objects.h"

static gboolean is_breakage(const GError *error)
{
    return error_is(error, ERROR_FAILED) || error_is(error, ERROR_INPUT);
}

/* The interned names of the run's views. The theory's own comes first. */
static GPtrArray *views_of(const json_t *result)
{
    GPtrArray *views = g_ptr_array_new();
    g_ptr_array_add(views, (char *)g_intern_string(document_text(result, "view")));
    json_auto_t *parts = json_copy(json_object_get(result, "rules"));
    json_array_extend(parts, json_object_get(result, "helpers"));
    if (scorecard_view_of(result) != NULL)
        json_array_append(parts, json_object_get(result, "scorecard"));
    for (size_t i = 0; i < json_array_size(parts); i++) {
        const char *view = g_intern_string(document_text(json_array_get(parts, i), "view"));
        if (!g_ptr_array_find(views, view, NULL))
            g_ptr_array_add(views, (char *)view);
    }
    return views;
}

/* A kill on MySQL can leave a view without rows; see switch_install(). */
static gboolean check_finished(const Store *store, const char *view, gboolean *unfinished,
                               GError **error)
{
    gboolean unsealed = FALSE;
    if (!store_is_unsealed(store, view, &unsealed, error))
        return FALSE;
    *unfinished |= unsealed;
    g_autofree char *defined = NULL;
    if (unsealed && !store_definition(store, view, &defined, error))
        return FALSE;
    if (defined == NULL)
        return TRUE;
    guint64 emptied = 0;
    return db_count(store->db, &emptied, error,
                    "SELECT CASE WHEN EXISTS (SELECT 1 FROM %T) THEN 0 "
                    "WHEN EXISTS (SELECT 1 FROM (%s) AS hv_rows) THEN 1 ELSE 0 END",
                    store->schema, view, defined) &&
           (emptied == 0 ||
            fail(error, ERROR_FAILED, "it has no rows, because it was left half replaced"));
}

/* Adds to `problems` each view that cannot be read, or that somebody has changed. */
static gboolean probe_views(const Store *store, const json_t *result, json_t *problems,
                            GError **error)
{
    g_autoptr(GPtrArray) views = views_of(result);
    const char *owner = views->pdata[0];
    gboolean unfinished = FALSE;
    for (guint i = 0; i < views->len; i++) {
        const char *view = views->pdata[i];
        g_autoptr(GError) cause = NULL;
        if (db_run(store->db, &cause, "SELECT * FROM %T LIMIT 0", store->schema, view) &&
            store_check_name(store, view, owner, &cause) &&
            check_finished(store, view, &unfinished, &cause) &&
            (view != owner || outgrown_check(store->db, store->schema, view, &cause)))
            continue;
        if (!is_breakage(cause))
            return error_pass(error, &cause);
        json_array_append_new(problems,
                              json_sprintf("the view %s is broken: %s", view, cause->message));
    }
    if (unfinished)
        note(store->notes, NOTE_WARNING,
             "a command that changes %s has not finished; if it was killed, repeat it", owner);
    return TRUE;
}

typedef struct {
    const Published *published;
    Tally *tally;
} Check;

static gboolean count_with_engine(Cover *cover, void *data, GError **error)
{
    const Check *check = data;
    return tally_count(cover, check->published->workspace->task, check->published->theory,
                       cover_all(cover), check->tally, error);
}

static void add_counts(json_t *report, const Published *published, const Tally *tally)
{
    const Workspace *workspace = published->workspace;
    const Task *task = workspace->task;
    json_t *rules = tally_rules_json(tally, task, published->theory, NULL);
    /* On example tables the server counts each rule by itself, and not what it adds. */
    const gboolean knows_gains = task_is_on_table(task) || task->negatives.relation == NULL;
    for (size_t i = 0; !knows_gains && i < json_array_size(rules); i++)
        json_object_set_new(json_array_get(rules, i), "new_positives", json_null());
    json_object_set_new(report, "rules", rules);
    json_object_set_new(report, "now", tally_matrix_json(tally->covered, tally->total));
    if (tally->confusion != NULL)
        confusion_report(report, "now", task->subject.classes, tally->confusion);
    if (!tally->has_sums)
        return;
    json_object_set_new(report, "value", tally_value_json(tally, task));
    note(workspace->notes, NOTE_INFO, "a row counts as positive if %s is above today's mean, %.6g",
         task->subject.value, document_real(json_object_get(report, "value"), "mean"));
}

/* The server counts, unless the negatives are a closed world, which only an engine has. */
static gboolean count_today(const Published *published, json_t *report, GError **error)
{
    Workspace *workspace = published->workspace;
    Task *task = workspace->task;
    g_auto(Tally) tally = {.rules = g_array_new(FALSE, TRUE, sizeof(RuleTally)), .partial = TRUE};
    g_array_set_size(tally.rules, published->theory->len);
    task->recursive = theory_is_recursive(published->theory);
    task_see_as_of(task, task->subject.moment);
    double seconds = 0;
    if (!(task->negatives.relation != NULL
              ? recount(workspace, published->ground, &tally, error)
              : workspace_with_cover(workspace, count_with_engine, &(Check){published, &tally},
                                     &seconds, error)))
        return FALSE;
    add_counts(report, published, &tally);
    if (task->subject.moment != NULL)
        note(workspace->notes, NOTE_WARNING,
             "the label is that of %s, so this recounts the rows as they were then; to test the "
             "rules on later rows, learn again with a later --as-of",
             task->subject.moment);
    return newcomers_count(workspace, published->ground, published->result, report, error);
}

static const char *const MEASURES[][2] = {{"precision", "fp"}, {"recall", "fn"}};

/* Without known negatives, a covered tuple that is not listed is no error, so precision is skipped.
 */
static gsize first_measure(const json_t *report)
{
    return json_object_get(report, "positives_only") != NULL ? 1 : 0;
}

/* In percent. `miss` names the cell that the hits are set against. */
static double measure_of(const json_t *matrix, const char *miss)
{
    return document_percent(document_count(matrix, "tp"),
                            document_count(matrix, "tp") + document_count(matrix, miss));
}

static void compare_all(const json_t *report, guint max_drift, json_t *problems)
{
    for (gsize i = first_measure(report); i < G_N_ELEMENTS(MEASURES); i++) {
        const double before = measure_of(json_object_get(report, "train"), MEASURES[i][1]);
        const double now = measure_of(json_object_get(report, "now"), MEASURES[i][1]);
        if (before - now > max_drift)
            json_array_append_new(
                problems,
                json_sprintf(
                    "%s has fallen from %.1f%% to %.1f%%, by more than %u points (--max-drift)",
                    MEASURES[i][0], before, now, max_drift));
    }
}

/* A scorecard for a number is off by as much as the means have moved. A mean near 0 is set against
 * the numbers' spread. */
static void compare_means(const json_t *report, const json_t *result, guint max_drift,
                          json_t *problems)
{
    static const char *const means[][2] = {{"mean", "all rows"}, {"view_mean", "the covered rows"}};
    const json_t *today = json_object_get(report, "value");
    const double spread = document_real(json_object_get(result, "validation"), "baseline_rmse");
    for (gsize i = 0; today != NULL && i < G_N_ELEMENTS(means); i++) {
        const double before = document_real(json_object_get(result, "value"), means[i][0]);
        const double now = document_real(today, means[i][0]);
        if (100 * fabs(now - before) > max_drift * MAX(fabs(before), spread))
            json_array_append_new(
                problems,
                json_sprintf(
                    "the mean of %s has moved from %.6g to %.6g, by more than %u%% (--max-drift)",
                    means[i][1], before, now, max_drift));
    }
}

/* New rows are held to the low end of the held-out interval, where there is one. A few of them
 * prove little, so even the top of their 95% interval must have fallen too far. */
static void compare_new(const json_t *report, const json_t *result, guint max_drift,
                        json_t *problems)
{
    const json_t *fresh = json_object_get(report, "new");
    const json_t *held_out = json_object_get(result, "held_out");
    for (gsize i = first_measure(report); i < G_N_ELEMENTS(MEASURES); i++) {
        const json_t *interval =
            json_object_get(json_object_get(result, "validation"), MEASURES[i][0]);
        const double expected =
            json_is_object(interval)
                ? 100 * document_real(interval, "low")
                : measure_of(json_is_object(held_out) ? held_out : json_object_get(report, "train"),
                             MEASURES[i][1]);
        const Hits hits = {(guint)document_count(fresh, "tp"),
                           (guint)document_count(fresh, MEASURES[i][1])};
        const Estimate now = measure_precision(&(Outcome){.covered = hits, .weights = {1, 1}});
        if (expected - 100 * now.high > max_drift)
            json_array_append_new(
                problems,
                json_sprintf(
                    "on the rows that are new since the run, %s is %.1f%% (%u of %u), more than %u "
                    "points (--max-drift) below the least that was expected, %.1f%%",
                    MEASURES[i][0], 100 * now.value, hits.positives,
                    hits.positives + hits.negatives, max_drift, expected));
    }
}

json_t *run_check(const Settings *settings, char *const *name, const Notes *notes, GError **error)
{
    g_autoptr(Workspace) workspace = workspace_open(settings, FALSE, notes, error);
    json_auto_t *runs = workspace != NULL ? history_runs(&workspace->store, name[0], error) : NULL;
    const json_t *result = json_object_get(json_array_get(runs, 0), "result");
    json_auto_t *problems = json_array();
    if (runs == NULL || !probe_views(&workspace->store, result, problems, error))
        return NULL;
    json_auto_t *report = json_pack(
        "{si ss ss sO sO s[] sn sn sn sO sO*}", "format", FORMAT_VERSION, "name", name[0], "view",
        document_text(result, "view"), "run_id", json_object_get(result, "run_id"), "train",
        json_object_get(result, "train"), "rules", "now", "new", "new_by", "problems", problems,
        "positives_only", json_object_get(result, "positives_only"));
    g_auto(Published) published = {0};
    g_autoptr(GError) cause = NULL;
    if (published_open(&published, settings, json_array_get(runs, 0), notes, &cause) &&
        count_today(&published, report, &cause)) {
        compare_all(report, settings->max_drift, problems);
        compare_means(report, result, settings->max_drift, problems);
        compare_new(report, result, settings->max_drift, problems);
    } else if (is_breakage(cause)) {
        json_array_append_new(
            problems,
            json_sprintf("the theory no longer fits the schema or the data: %s", cause->message));
    } else if (!error_pass(error, &cause)) {
        return NULL;
    }
    json_object_set_new(report, "drift", json_boolean(json_array_size(problems) > 0));
    return json_incref(report);
}
