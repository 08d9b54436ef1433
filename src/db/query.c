#include "db/query.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/interrupt.h"
#include "db/driver/driver.h"
#include "db/server/server.h"

void db_shield(Db *db, gboolean up)
{
    db->shields = up ? db->shields + 1 : db->shields - 1;
}

static char *with_comment(const Db *db, const char *statement)
{
    const char *run = db->config.run != NULL ? db->config.run : "";
    return db->driver->comments_last ? g_strconcat(statement, " /* hornview ", run, " */", NULL)
                                     : g_strconcat("/* hornview ", run, " */ ", statement, NULL);
}

/* One write for each statement, so that those of several connections do not mix. */
static gboolean log_statement(const Db *db, const char *text, GError **error)
{
    if (db->log == NULL)
        return TRUE;
    g_autofree char *entry = g_strconcat(text, ";\n", NULL);
    return write(fileno(db->log), entry, strlen(entry)) == (gssize)strlen(entry) ||
           fail(error, ERROR_FAILED, "%s: cannot write the log: %s", db->config.log_sql,
                g_strerror(errno));
}

static gboolean explain_failure(Db *db, gboolean stoppable, GError *cause, GError **error)
{
    g_autoptr(GError) owned = cause;
    if (stoppable && !interrupt_check(error))
        return FALSE;
    if (error_is(cause, ERROR_TIMEOUT) && db->config.statement_timeout == 0)
        db->fault = g_error_copy(cause); /* the limit is the server's own */
    else if (db->overdue || error_is(cause, ERROR_TIMEOUT))
        db->fault = g_error_new(HORNVIEW_ERROR, ERROR_TIMEOUT,
                                "a statement ran longer than %g s (--statement-timeout)",
                                (double)db->config.statement_timeout / G_USEC_PER_SEC);
    else if (error_is(cause, ERROR_LOST))
        db->fault =
            g_error_new(HORNVIEW_ERROR, ERROR_LOST, "lost the connection: %s", cause->message);
    g_propagate_error(error, db->fault != NULL ? g_error_copy(db->fault) : g_steal_pointer(&owned));
    if (error != NULL)
        db->advise(db, stoppable, error);
    return FALSE;
}

gboolean db_stream(Db *db, const char *statement, RowFunc on_row, void *data, GError **error)
{
    const gboolean stoppable = error != NULL && db->shields == 0;
    if (db->fault != NULL && (stoppable || error_is(db->fault, ERROR_LOST))) {
        g_propagate_error(error, g_error_copy(db->fault));
        return FALSE;
    }
    if (stoppable &&
        (!interrupt_check(error) || (db->gate != NULL && !db->gate(db->gate_data, error))))
        return FALSE;
    g_autofree char *text = with_comment(db, statement);
    if (!log_statement(db, text, stoppable ? error : NULL) && stoppable)
        return FALSE;
    db->queries++;
    db->changed = 0;
    db->refusal = stoppable ? REFUSAL_OTHER : db->refusal;
    GError *cause = NULL;
    db->busy_since = stoppable ? g_get_monotonic_time() : 0;
    const gboolean ok = db->driver->query(db, text, on_row, data, &cause);
    db->busy_since = 0;
    /* A cancelled statement may end as if it had succeeded. */
    if (ok && !(stoppable && (db->overdue || !interrupt_check(NULL))))
        return TRUE;
    if (db->fault == NULL)
        return explain_failure(db, stoppable, cause, error);
    g_propagate_error(error, cause);
    return FALSE;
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
    if (db->depth == 0 && !db_run(db, error, SERVER_SQL(db->dialect, begin)))
        return FALSE;
    db->depth++;
    return TRUE;
}

gboolean db_begin_snapshot(Db *db, GError **error)
{
    if (!db->dialect.server->begin_snapshot(db, error))
        return FALSE;
    db->depth++;
    return TRUE;
}

gboolean db_end(Db *db, gboolean ok, GError **error)
{
    if (--db->depth > 0)
        return ok;
    if (ok && db_run(db, error, "COMMIT"))
        return TRUE;
    db_run(db, NULL, "ROLLBACK");
    return FALSE;
}

gboolean db_buffers_results(const Db *db)
{
    return !db->driver->always_streams && db->dialect.server->odbc_buffers_results;
}
