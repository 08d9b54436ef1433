#include "db/db.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/interrupt.h"
#include "db/driver/client_options.h"
#include "db/driver/driver.h"
#include "db/server/grants.h"
#include "db/server/outgrown.h"
#include "db/session.h"

const char *db_ssl_mode_name(guint mode)
{
    static const char *const names[] = {"",          "DISABLED",        "PREFERRED", "REQUIRED",
                                        "VERIFY_CA", "VERIFY_IDENTITY", NULL};
    return names[mode];
}

gboolean db_has_authority(const DbConfig *config)
{
    return config->ssl_ca != NULL || config->ssl_capath != NULL;
}

/* The libraries say that a file is missing, but not which. */
static void name_unreadable_files(const DbConfig *config, GError **error)
{
    const struct {
        const char *option;
        const char *path;
    } files[] = {
        {"ssl-ca", config->ssl_ca},     {"ssl-capath", config->ssl_capath},
        {"ssl-cert", config->ssl_cert}, {"ssl-key", config->ssl_key},
        {"ssl-crl", config->ssl_crl},   {"server-public-key-path", config->server_public_key},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        if (files[i].path != NULL && access(files[i].path, R_OK) != 0)
            error_advise(error, "cannot read %s, which %s names: %s", files[i].path,
                         files[i].option, g_strerror(errno));
    }
}

static Db *connect_once(const DbConfig *config, GError **error)
{
    g_autoptr(Db) db = g_new0(Db, 1);
    db->config = *config;
    db->driver = config->odbc != NULL || config->sqlite != NULL ? &driver_odbc : &driver_mysql;
    if (config->log_sql != NULL && (db->log = fopen(config->log_sql, "ae")) == NULL) {
        fail(error, ERROR_INPUT, "%s: cannot write the log: %s", config->log_sql,
             g_strerror(errno));
        return NULL;
    }
    if (db->driver->open(db, config, error))
        return g_steal_pointer(&db);
    name_unreadable_files(config, error);
    return NULL;
}

static Db *connect_again(const DbConfig *config, SslMode mode, GError **error)
{
    DbConfig changed = *config;
    changed.ssl_mode = mode;
    changed.warned = TRUE;
    return connect_once(&changed, error);
}

static Db *connect_preferring_tls(const DbConfig *config, GError **error)
{
    g_autoptr(GError) cause = NULL;
    Db *db = connect_once(config, &cause);
    if (db != NULL)
        return db;
    if (error_is(cause, ERROR_NO_TLS))
        return connect_again(config, SSL_DISABLED, error);
    if (config->ssl_mode != SSL_UNSET || !error_is(cause, ERROR_TLS)) {
        error_pass(error, &cause);
        return NULL;
    }
    /* An old server may have no version of TLS in common with us. */
    db = connect_again(config, SSL_DISABLED, error);
    if (db == NULL)
        error_advise(error, "that was without TLS, which failed: %s", cause->message);
    else if (!config->warned)
        note(config->notes, NOTE_WARNING, "going on without TLS, which failed: %s", cause->message);
    return db;
}

/* MariaDB's libraries insist on TLS only when they also check the host's name. Otherwise they would
 * log in to a server without it in plain text. So the strictest mode is tried first, to see if TLS
 * is there. */
static Db *connect_requiring_tls(const DbConfig *config, GError **error)
{
    DbConfig first = *config;
    if (config->odbc != NULL || !client_options_enforce_tls())
        first.ssl_mode = SSL_VERIFY_IDENTITY;
    g_autoptr(GError) cause = NULL;
    Db *db = connect_once(&first, &cause);
    if (db != NULL)
        return db;
    /* ERROR_INPUT is from an ODBC driver that cannot verify, but may be able to encrypt. */
    if (first.ssl_mode != config->ssl_mode &&
        (error_is(cause, ERROR_TLS) || error_is(cause, ERROR_INPUT)) &&
        (config->ssl_mode == SSL_REQUIRED || db_has_authority(config)))
        return connect_again(config, config->ssl_mode, error);
    if (error_is(cause, ERROR_NO_TLS))
        error_advise(&cause, "ssl-mode is %s, which needs TLS", db_ssl_mode_name(config->ssl_mode));
    error_pass(error, &cause);
    return NULL;
}

static Db *connect_securely(const DbConfig *config, GError **error)
{
    return config->ssl_mode >= SSL_REQUIRED ? connect_requiring_tls(config, error)
                                            : connect_preferring_tls(config, error);
}

Db *db_open(const DbConfig *config, GError **error)
{
    g_autoptr(Db) db = connect_securely(config, error);
    return db != NULL && session_start(db, config, error) &&
                   session_select_schema(db, config->database, error)
               ? g_steal_pointer(&db)
               : NULL;
}

Db *db_open_aside(const DbConfig *config, GError **error)
{
    DbConfig aside = *config;
    aside.warned = TRUE;
    g_autoptr(Db) db = connect_securely(&aside, error);
    if (db != NULL)
        db_shield(db, TRUE);
    return db != NULL && session_start(db, config, error) ? g_steal_pointer(&db) : NULL;
}

void db_close(Db *db)
{
    if (db == NULL)
        return;
    if (db->handle != NULL)
        db->driver->close(db);
    if (db->log != NULL)
        (void)fclose(db->log);
    g_clear_error(&db->fault);
    g_free(db);
}

void db_shield(Db *db, gboolean up)
{
    db->shields = up ? db->shields + 1 : db->shields - 1;
}

void db_cancel(Db *db)
{
    if (db->dialect.flavor == FLAVOR_SQLITE) {
        db->driver->cancel(db);
        return;
    }
    g_autoptr(Db) aside = db_open_aside(&db->config, NULL);
    if (aside != NULL && db->busy_since != 0)
        db_run(aside, NULL,
               dialect_is_mysql(db->dialect) ? "KILL QUERY %u" : "SELECT pg_cancel_backend(%u)",
               db->id);
}

/* ODBC drivers look at a statement's first word, so there the comment goes last. */
static char *with_comment(const Db *db, const char *statement)
{
    const char *run = db->config.run != NULL ? db->config.run : "";
    return db->driver == &driver_odbc ? g_strconcat(statement, " /* hornview ", run, " */", NULL)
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
    if (stoppable && error_is(*error, ERROR_FAILED) && db->refusal == REFUSAL_MISFIT)
        outgrown_advise(db, error);
    return grants_advise(db, error);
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
    if (db->depth == 0 &&
        !db_run(db, error, db->dialect.flavor == FLAVOR_SQLITE ? "BEGIN IMMEDIATE" : "BEGIN"))
        return FALSE;
    db->depth++;
    return TRUE;
}

static gboolean start_mysql_snapshot(Db *db, const char *access_mode, GError **error)
{
    return db_run(db, error, "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ") &&
           db_run(db, error, "START TRANSACTION WITH CONSISTENT SNAPSHOT%s", access_mode);
}

static gboolean start_snapshot(Db *db, GError **error)
{
    if (db->dialect.flavor == FLAVOR_SQLITE)
        return db_run(db, error, "BEGIN");
    if (db->dialect.flavor == FLAVOR_POSTGRESQL)
        return db_run(db, error, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
    g_autoptr(GError) refusal = NULL;
    if (start_mysql_snapshot(db, ", READ ONLY", &refusal))
        return TRUE;
    /* TiDB's grammar has either characteristic, but no list of them. */
    return error_is(refusal, ERROR_FAILED) ? start_mysql_snapshot(db, "", error)
                                           : error_pass(error, &refusal);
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
    if (ok && db_run(db, error, "COMMIT"))
        return TRUE;
    db_run(db, NULL, "ROLLBACK");
    return FALSE;
}

gboolean db_buffers_results(const Db *db)
{
    return db->driver == &driver_odbc && dialect_is_mysql(db->dialect);
}
