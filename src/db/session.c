#include "db/session.h"

#include <string.h>

#include "base/error.h"
#include "db/catalog.h"

enum { LOCK_WAIT_SECONDS = 5, MEMORY_TABLE_BYTES = 64 * 1024 * 1024 };

static guint parse_version(const char *text)
{
    guint version = 0;
    for (guint part = 0; part < 3; part++) {
        char *end = NULL;
        version = version * 100 + (guint)MIN(g_ascii_strtoull(text, &end, 10), 99);
        text = end + (*end == '.');
    }
    return version;
}

/* Strict, and without the modes that change results. The modes that change how the user's own SQL
 * reads are kept. */
static char *own_sql_mode(const char *server_mode)
{
    static const char *const kept[] = {"ANSI_QUOTES", "NO_BACKSLASH_ESCAPES", "PIPES_AS_CONCAT"};
    GString *mode = g_string_new("STRICT_ALL_TABLES,ALLOW_INVALID_DATES");
    for (gsize i = 0; i < G_N_ELEMENTS(kept); i++) {
        if (strstr(server_mode, kept[i]) != NULL)
            g_string_append_printf(mode, ",%s", kept[i]);
    }
    return g_string_free(mode, FALSE);
}

/* MariaDB's client library falls back to plain text when it is not asked to verify. */
static gboolean require_tls(Db *db, GError **error)
{
    g_autoptr(GPtrArray) rows = db_rows(db, error, "SHOW SESSION STATUS LIKE 'Ssl_cipher'");
    if (rows == NULL)
        return FALSE;
    return (rows->len == 1 && g_strcmp0(db_cell(rows, 0, 1), "") > 0) ||
           fail(error, ERROR_ACCESS,
                "cannot connect: --ssl-mode needs TLS, and the server has none");
}

static const char *mysql_account(Dialect dialect, const char *current_user)
{
    const char *at = strrchr(current_user, '@');
    g_autofree char *user =
        g_strndup(current_user, at != NULL ? (gsize)(at - current_user) : strlen(current_user));
    g_autofree char *account = sql_format(dialect, "%L@%L", user, at != NULL ? at + 1 : "%");
    return g_intern_string(account);
}

/* The server's own limit still holds if we are killed. */
static gboolean limit_statements(Db *db, GError **error)
{
    enum { MARIADB_SINCE = 100101, MYSQL_SINCE = 50708 };
    const guint milliseconds = (guint)MIN((db->config.statement_timeout + 999) / 1000, G_MAXINT32);
    if (milliseconds == 0)
        return TRUE;
    if (db->dialect.flavor == FLAVOR_POSTGRESQL)
        return db_run(db, error, "SET statement_timeout = %u", milliseconds);
    if (db->dialect.flavor == FLAVOR_MARIADB)
        return db->dialect.version < MARIADB_SINCE ||
               db_run(db, error, "SET SESSION max_statement_time = %u / 1000", milliseconds);
    return db->dialect.version < MYSQL_SINCE ||
           db_run(db, error, "SET SESSION max_execution_time = %u", milliseconds);
}

static gboolean start_mysql(Db *db, const DbConfig *config, GError **error)
{
    if (config->ssl_mode >= SSL_REQUIRED && !require_tls(db, error))
        return FALSE;
    g_autoptr(GPtrArray) rows =
        db_rows(db, error,
                "SELECT VERSION(), @@sql_mode, @@log_bin AND @@binlog_format = 'STATEMENT', "
                "CONNECTION_ID(), CURRENT_USER() LIMIT 1");
    if (rows == NULL)
        return FALSE;
    db->id = (guint)db_cell_count(rows, 0, 3);
    db->account = mysql_account(db->dialect, db_cell(rows, 0, 4));
    db->dialect.version = parse_version(db_cell(rows, 0, 0));
    if (strstr(db_cell(rows, 0, 0), "MariaDB") != NULL)
        db->dialect.flavor = FLAVOR_MARIADB;

    g_autofree char *mode = own_sql_mode(db_cell(rows, 0, 1));
    if (!db_run(
            db, error,
            "SET SESSION sql_mode = %L, autocommit = 1, sql_select_limit = 18446744073709551615,"
            " sql_big_selects = 1, sql_safe_updates = 0, sql_auto_is_null = 0,"
            " lock_wait_timeout = %u, innodb_lock_wait_timeout = %u, tmp_table_size = "
            "GREATEST(@@tmp_table_size, %u),"
            " max_heap_table_size = GREATEST(@@max_heap_table_size, %u)",
            mode, LOCK_WAIT_SECONDS, LOCK_WAIT_SECONDS, MEMORY_TABLE_BYTES, MEMORY_TABLE_BYTES))
        return FALSE;
    /* MariaDB cuts recursion short with only a warning. */
    if (db->dialect.flavor == FLAVOR_MARIADB &&
        !db_run(db, error, "SET SESSION max_recursive_iterations = 4294967295"))
        return FALSE;
    if (db->dialect.flavor == FLAVOR_MYSQL && dialect_has_recursion(db->dialect) &&
        !db_run(db, error, "SET SESSION cte_max_recursion_depth = 4294967295"))
        return FALSE;
    /* Under REPEATABLE READ, INSERT ... SELECT locks the rows it reads. A statement-based binary
     * log allows nothing weaker. */
    return db_cell_count(rows, 0, 2) != 0 ||
           db_run(db, error, "SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED");
}

static gboolean start_postgresql(Db *db, GError **error)
{
    g_autoptr(GPtrArray) rows = db_rows(
        db, error,
        "SELECT current_setting('server_version'), pg_backend_pid(), quote_ident(current_user),"
        " set_config('client_encoding', 'UTF8', false),"
        " set_config('standard_conforming_strings', 'on', false),"
        " set_config('DateStyle', 'ISO', false),"
        " set_config('extra_float_digits', '3', false),"
        " set_config('client_min_messages', 'error', false),"
        " set_config('cursor_tuple_fraction', '1', false),"
        " set_config('jit', 'off', false), set_config('lock_timeout', '%us', false)",
        LOCK_WAIT_SECONDS);
    if (rows == NULL)
        return FALSE;
    db->dialect.version = parse_version(db_cell(rows, 0, 0));
    db->id = (guint)db_cell_count(rows, 0, 1);
    db->account = g_intern_string(db_cell(rows, 0, 2));
    return TRUE;
}

static gboolean start_sqlite(Db *db, GError **error)
{
    /* Reading the catalog finds out early if the file is no database. */
    g_autoptr(GPtrArray) rows =
        db_rows(db, error, "SELECT sqlite_version(), COUNT(*) FROM sqlite_master");
    if (rows != NULL)
        db->dialect.version = parse_version(db_cell(rows, 0, 0));
    return rows != NULL;
}

gboolean session_select_schema(Db *db, const char *wanted, GError **error)
{
    if (db->dialect.flavor == FLAVOR_SQLITE)
        return TRUE;
    const gboolean mysql = dialect_is_mysql(db->dialect);
    if (wanted != NULL) {
        db->schema = catalog_schema(db, wanted, error);
        return db->schema != NULL &&
               db_run(db, error, mysql ? "USE %I" : "SET search_path = %I, public", db->schema);
    }
    g_autoptr(GPtrArray) rows =
        db_rows(db, error, mysql ? "SELECT DATABASE()" : "SELECT current_schema()");
    if (rows == NULL)
        return FALSE;
    db->schema = g_intern_string(db_cell(rows, 0, 0));
    if (db->schema != NULL)
        return TRUE;
    fail(error, ERROR_INPUT, "no database is selected");
    return error_advise(error, "name one with -D");
}

gboolean session_start(Db *db, const DbConfig *config, GError **error)
{
    if (db->dialect.flavor == FLAVOR_SQLITE)
        return start_sqlite(db, error);
    const gboolean started = dialect_is_mysql(db->dialect) ? start_mysql(db, config, error)
                                                           : start_postgresql(db, error);
    return started && limit_statements(db, error);
}

gboolean session_tune(Db *db, guint tuning, GError **error)
{
    return db->dialect.flavor != FLAVOR_MARIADB ||
           ((!(tuning & TUNE_HASH_JOINS) ||
             db_run(db, error, "SET SESSION join_cache_level = 4")) &&
            (!(tuning & TUNE_FOR_VIEWS) ||
             db_run(db, error, "SET SESSION optimizer_switch = 'semijoin=off'")));
}

gboolean session_has_temporary_tables(Db *db, const char *schema)
{
    if (db->temporary_tables == TOGGLE_UNSET) {
        g_autofree char *name = sql_temporary_name(db->dialect, schema, "hornview_probe");
        const gboolean has = db_run(db, NULL, "CREATE TEMPORARY TABLE %s (a INTEGER)", name) &&
                             db_run(db, NULL, "INSERT INTO %s VALUES (1)", name) &&
                             db_run(db, NULL, "DROP %sTABLE %s",
                                    dialect_is_mysql(db->dialect) ? "TEMPORARY " : "", name);
        db->temporary_tables = has ? TOGGLE_ON : TOGGLE_OFF;
    }
    return db->temporary_tables == TOGGLE_ON;
}
