#include "db/db.h"

#include "db/driver.h"
#include "db/session.h"

Db *db_open(const DbConfig *config, GError **error)
{
    g_autoptr(Db) db = g_new0(Db, 1);
    db->driver = config->odbc != NULL || config->sqlite != NULL ? &driver_odbc : &driver_mysql;
    if (!db->driver->open(db, config, error) || !session_start(db, config, error))
        return NULL;
    return g_steal_pointer(&db);
}

void db_close(Db *db)
{
    if (db != NULL && db->handle != NULL)
        db->driver->close(db);
    g_free(db);
}

gboolean db_stream(Db *db, const char *statement, RowFunc on_row, void *data, GError **error)
{
    db->queries++;
    db->changed = 0;
    return db->driver->query(db, statement, on_row, data, error);
}

static gboolean keep_row(Row row, void *rows, GError **error G_GNUC_UNUSED)
{
    GPtrArray *cells = g_ptr_array_new_full(row.n_values, g_free);
    for (guint i = 0; i < row.n_values; i++)
        g_ptr_array_add(cells, g_strdup(row.values[i]));
    g_ptr_array_add(rows, cells);
    return TRUE;
}

static GPtrArray *fetch_all(Db *db, GError **error, const char *format, va_list args)
{
    g_auto(Sql) sql = sql_new(db->dialect);
    sql_add_va(&sql, format, args);
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    return db_stream(db, sql.text->str, keep_row, rows, error) ? g_steal_pointer(&rows) : NULL;
}

gboolean db_run(Db *db, GError **error, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autoptr(GPtrArray) rows = fetch_all(db, error, format, args);
    va_end(args);
    return rows != NULL;
}

GPtrArray *db_rows(Db *db, GError **error, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    GPtrArray *rows = fetch_all(db, error, format, args);
    va_end(args);
    return rows;
}

gboolean db_count(Db *db, guint64 *count, GError **error, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autoptr(GPtrArray) rows = fetch_all(db, error, format, args);
    va_end(args);
    *count = rows != NULL && rows->len > 0 ? db_cell_count(rows, 0, 0) : 0;
    return rows != NULL;
}

const char *db_cell(const GPtrArray *rows, guint row, guint column)
{
    const GPtrArray *cells = rows->pdata[row];
    return cells->pdata[column];
}

guint64 db_cell_count(const GPtrArray *rows, guint row, guint column)
{
    const char *cell = db_cell(rows, row, column);
    return cell == NULL || *cell == '-' ? 0 : g_ascii_strtoull(cell, NULL, 10);
}

gboolean db_begin(Db *db, GError **error)
{
    if (db->depth == 0 &&
        !db_run(db, error, db->dialect.flavor == FLAVOR_SQLITE ? "BEGIN IMMEDIATE" : "BEGIN"))
        return FALSE;
    db->depth++;
    return TRUE;
}

static gboolean start_snapshot(Db *db, GError **error)
{
    if (db->dialect.flavor == FLAVOR_SQLITE)
        return db_run(db, error, "BEGIN");
    if (db->dialect.flavor == FLAVOR_POSTGRESQL)
        return db_run(db, error, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
    return db_run(db, error, "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ") &&
           db_run(db, error, "START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY");
}

gboolean db_begin_snapshot(Db *db, GError **error)
{
    if (!start_snapshot(db, error))
        return FALSE;
    db->depth++;
    return TRUE;
}

gboolean db_end(Db *db, gboolean ok, GError **error)
{
    if (--db->depth > 0)
        return ok;
    if (ok)
        return db_run(db, error, "COMMIT");
    db_run(db, NULL, "ROLLBACK");
    return FALSE;
}

gboolean db_buffers_results(const Db *db)
{
    return db->driver == &driver_odbc && dialect_is_mysql(db->dialect);
}
