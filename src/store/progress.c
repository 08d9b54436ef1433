#include "store/progress.h"

static const char PROGRESS[] = "hornview_progress";

static gboolean replace_row(const Store *store, const char *name, const char *text, GError **error)
{
    Db *db = store->db;
    return store_ensure(store, PROGRESS, error) && db_begin(db, error) &&
           db_end(
               db,
               db_run(db, error, "DELETE FROM %T WHERE name = %L", store->schema, PROGRESS, name) &&
                   db_run(db, error, "INSERT INTO %T (name, state) VALUES (%L, %L)", store->schema,
                          PROGRESS, name, text),
               error);
}

gboolean progress_save(const Store *store, const char *name, const json_t *state, GError **error)
{
    g_autofree char *text = json_dumps(state, 0);
    return store->dry_run != NULL ||
           (store_begin(store, error) &&
            store_end(store, replace_row(store, name, text, error), error));
}

gboolean progress_load(const Store *store, const char *name, json_t **state, GError **error)
{
    g_autofree char *where = sql_format(store->db->dialect, "WHERE name = %L", name);
    g_autoptr(GPtrArray) rows = store_select(store, PROGRESS, "state", where, error);
    *state = rows != NULL && rows->len > 0 ? json_loads(db_cell(rows, 0, 0), 0, NULL) : NULL;
    return rows != NULL;
}

static gboolean delete_row(const Store *store, const char *name, GError **error)
{
    guint64 left = 0;
    return db_run(store->db, error, "DELETE FROM %T WHERE name = %L", store->schema, PROGRESS,
                  name) &&
           db_count(store->db, &left, error, "SELECT COUNT(*) FROM %T", store->schema, PROGRESS) &&
           (left > 0 || db_run(store->db, error, "DROP TABLE %T", store->schema, PROGRESS));
}

void progress_forget(const Store *store, const char *name)
{
    g_autoptr(GError) ignored = NULL;
    gboolean exists = FALSE;
    db_shield(store->db, TRUE);
    if (store->dry_run == NULL && store_has(store, PROGRESS, &exists, &ignored) && exists &&
        store_begin(store, &ignored))
        store_end(store, delete_row(store, name, &ignored), NULL);
    db_shield(store->db, FALSE);
}
