#include "store/history.h"

#include "base/document.h"
#include "base/names.h"
#include "db/capability.h"
#include "db/ddl.h"
#include "store/objects.h"
#include "store/switch.h"

static const char RUNS[] = "hornview_runs";
static const char RULES[] = "hornview_rules";
static const char CANDIDATES[] = "hornview_candidates";
static const char WAITING[] = "hornview_waiting_candidates";

static const Column WAITING_COLUMNS[] = {
    {.name = "candidate", .type = COLUMN_INTEGER, .width = 18},
    {.name = "rule_position", .type = COLUMN_INTEGER, .width = 9},
    {.name = "clause", .type = COLUMN_TEXT},
    {.name = "positives", .type = COLUMN_INTEGER, .width = 18},
    {.name = "negatives", .type = COLUMN_INTEGER, .width = 18},
};

const char *history_scorecard_view(const char *name)
{
    return name_make("vw_%s_scorecard", name);
}

gboolean history_check_version(const Store *store, GError **error)
{
    g_autoptr(GPtrArray) rows = store_select(store, RUNS, "MAX(format_version)", "", error);
    if (rows == NULL || rows->len == 0 || db_cell_count(rows, 0, 0) <= FORMAT_VERSION)
        return rows != NULL;
    fail(error, ERROR_INPUT, "%s is in format %s, and this hornview knows only up to %d", RUNS,
         db_cell(rows, 0, 0), FORMAT_VERSION);
    return error_advise(error, "use the newer hornview that wrote it");
}

gboolean history_prepare(const Store *store, gboolean with_candidates, GError **error)
{
    return store_ensure(store, RUNS, error) && store_ensure(store, RULES, error) &&
           (!with_candidates || store_ensure(store, CANDIDATES, error));
}

static gboolean add_rules(const Store *store, const json_t *result, guint run, GError **error)
{
    size_t position = 0;
    const json_t *rule = NULL;
    json_array_foreach (json_object_get(result, "rules"), position, rule) {
        if (!db_run(store->db, error,
                    "INSERT INTO %T (name, run_id, position, clause, view_name, positives, "
                    "negatives) VALUES (%L, %u, %u, %L, %L, %u, %u)",
                    store->schema, RULES, document_text(result, "name"), run, (guint)position + 1,
                    document_text(rule, "clause"), document_text(rule, "view"),
                    (guint)document_count(rule, "positives"),
                    (guint)document_count(rule, "negatives")))
            return FALSE;
    }
    return TRUE;
}

char *history_reserve(const Store *store, RunRecord *record, GError **error)
{
    guint64 last = 0;
    if (!db_count(store->db, &last, error, "SELECT MAX(run_id) FROM %T", store->schema, RUNS))
        return NULL;
    record->run = (guint)last + 1;
    /* If this run is killed, another takes its number. So the start and the name must match too. */
    return sql_format(
        store->db->dialect,
        "EXISTS (SELECT 1 FROM %T WHERE run_id = %u AND started_at = %L AND name = %L)",
        store->schema, RUNS, record->run, record->started_at,
        document_text(record->result, "name"));
}

static gboolean add_run(const Store *store, const RunRecord *record, GError **error)
{
    Db *db = store->db;
    const guint run = record->run;
    const char *name = document_text(record->result, "name");
    json_object_set_new(record->result, "run_id", json_integer(run));
    json_object_set_new(record->result, "finished_at", json_string(record->finished_at));
    g_autofree char *settings = json_dumps(record->settings, 0);
    g_autofree char *result = json_dumps(record->result, JSON_REAL_PRECISION(DOCUMENT_DIGITS));
    g_autofree char *waiting = sql_temporary_name(db->dialect, store->schema, WAITING);
    return db_run(db, error, "UPDATE %T SET outcome = 'replaced' WHERE name = %L", store->schema,
                  RUNS, name) &&
           db_run(db, error,
                  "INSERT INTO %T (run_id, name, format_version, view_name, task, settings, "
                  "started_at, finished_at, outcome, result)"
                  " VALUES (%u, %L, %u, %L, %L, %L, %L, %L, 'published', %L)",
                  store->schema, RUNS, run, name, FORMAT_VERSION,
                  document_text(record->result, "view"), record->task, settings, record->started_at,
                  record->finished_at, result) &&
           add_rules(store, record->result, run, error) &&
           (!record->has_candidates ||
            db_run(db, error,
                   "INSERT INTO %T (name, run_id, candidate, rule_position, clause, positives, "
                   "negatives) SELECT %L, %u, w.* FROM %s AS w",
                   store->schema, CANDIDATES, name, run, waiting));
}

gboolean history_add(const Store *store, const RunRecord *record, GError **error)
{
    return db_begin(store->db, error) && db_end(store->db, add_run(store, record, error), error);
}

json_t *history_published(const Store *store, const char *name, GError **error)
{
    if (!history_check_version(store, error))
        return NULL;
    g_autoptr(GPtrArray) rows = store_select(store, RUNS, "name, result",
                                             "WHERE outcome = 'published' ORDER BY name", error);
    if (rows == NULL)
        return NULL;
    json_auto_t *results = json_array();
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < rows->len; i++) {
        g_ptr_array_add(names, (char *)db_cell(rows, i, 0));
        if (name != NULL && !dialect_same_name(store->db->dialect, name, db_cell(rows, i, 0)))
            continue;
        json_t *result = json_loads(db_cell(rows, i, 1), 0, NULL);
        if (*document_text(result, "view") == '\0' || *document_text(result, "name") == '\0') {
            json_decref(result);
            fail(error, ERROR_FAILED, "the result of %s in %s is damaged", db_cell(rows, i, 0),
                 RUNS);
            return NULL;
        }
        json_array_append_new(results, result);
    }
    if (name == NULL || json_array_size(results) > 0)
        return json_incref(results);
    fail(error, ERROR_INPUT, "no theory is called '%s'", name);
    name_suggest(error, names, name);
    return NULL;
}

json_t *history_runs(const Store *store, const char *name, GError **error)
{
    json_auto_t *published = history_published(store, name, error);
    if (published == NULL)
        return NULL;
    g_autofree char *where = sql_format(store->db->dialect, "WHERE name = %L ORDER BY run_id DESC",
                                        document_text(json_array_get(published, 0), "name"));
    g_autoptr(GPtrArray) rows =
        store_select(store, RUNS, "task, settings, result, run_id", where, error);
    json_auto_t *runs = json_array();
    for (guint i = 0; rows != NULL && i < rows->len; i++) {
        json_t *run = json_pack("{ss so so}", "task", db_cell(rows, i, 0), "settings",
                                json_loads(db_cell(rows, i, 1), 0, NULL), "result",
                                json_loads(db_cell(rows, i, 2), 0, NULL));
        if (json_array_append_new(runs, run) != 0 ||
            json_array_size(json_object_get(json_object_get(run, "result"), "rules")) == 0) {
            fail(error, ERROR_FAILED, "run %s in %s is damaged", db_cell(rows, i, 3), RUNS);
            return NULL;
        }
    }
    return rows != NULL ? json_incref(runs) : NULL;
}

/* Makes the theory's views empty as soon as its runs are deleted. */
static gboolean tie_views(const Store *store, const char *view, const char *name, GError **error)
{
    g_autofree char *forgotten =
        sql_format(store->db->dialect, "(NOT EXISTS (SELECT 1 FROM %T WHERE name = %L))",
                   store->schema, RUNS, name);
    const Switch change = {store, view, forgotten, FALSE};
    return switch_install(&change, view, NULL, error) &&
           switch_install(&change, history_scorecard_view(name), NULL, error);
}

static gboolean delete_runs(const Store *store, const char *name, GError **error)
{
    static const char *const tables[] = {CANDIDATES, RULES, RUNS};
    for (gsize i = 0; i < G_N_ELEMENTS(tables); i++) {
        gboolean exists = FALSE;
        if (!store_has(store, tables[i], &exists, error) ||
            (exists && !db_run(store->db, error, "DELETE FROM %T WHERE name = %L", store->schema,
                               tables[i], name)))
            return FALSE;
    }
    return TRUE;
}

gboolean history_forget(const Store *store, const char *view, GError **error)
{
    Db *db = store->db;
    g_autofree char *where = sql_format(db->dialect, "WHERE view_name = %L", view);
    g_autoptr(GPtrArray) names = store_select(store, RUNS, "DISTINCT name", where, error);
    if (names == NULL || names->len == 0)
        return names != NULL;
    const char *name = db_cell(names, 0, 0);
    return (dialect_has(db->dialect, CAPABILITY_TRANSACTIONAL_DDL) ||
            tie_views(store, view, name, error)) &&
           db_begin(db, error) &&
           db_end(db,
                  delete_runs(store, name, error) && store_forget_definitions(store, view, error),
                  error);
}

gboolean history_start_candidates(const Store *store, Batch *batch, GError **error)
{
    Db *db = store->db;
    g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(Column));
    g_array_append_vals(columns, WAITING_COLUMNS, G_N_ELEMENTS(WAITING_COLUMNS));
    const Table waiting = {.schema = store->schema, .name = WAITING, .columns = columns};
    g_autofree char *name = sql_temporary_name(db->dialect, store->schema, WAITING);
    batch_clear(batch);
    *batch = batch_new(db, name, WAITING_COLUMNS, G_N_ELEMENTS(WAITING_COLUMNS));
    return ddl_drop_temporary(db, name, error) && ddl_create_temporary(db, &waiting, 0, error);
}

gboolean history_add_candidate(Batch *batch, guint64 number, guint rule, const char *clause,
                               guint positives, guint negatives, GError **error)
{
    g_autofree char *numbers =
        g_strdup_printf("%" G_GUINT64_FORMAT " %u %u %u", number, rule, positives, negatives);
    g_auto(GStrv) parts = g_strsplit(numbers, " ", 0);
    const char *const row[] = {parts[0], parts[1], clause, parts[2], parts[3]};
    return batch_add(batch, row, error);
}
