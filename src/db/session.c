#include "db/session.h"

#include <string.h>

#include "base/error.h"
#include "db/catalog.h"

#define LOCK_WAIT_SECONDS "5"
#define MEMORY_TABLE_BYTES "67108864"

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
           fail(error, ERROR_NO_TLS,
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

/* What follows if the server refuses a setting. */
typedef enum {
    SETTING_NEEDED,    /* results would be wrong without it, so the session fails */
    SETTING_PROTECTS,  /* it shields the server's other users, so a warning is due */
    SETTING_OPTIMISES, /* only our own speed suffers */
} Importance;

typedef struct {
    Importance importance;
    gboolean applies;
    const char *assignment; /* what follows SET SESSION */
} Setting;

static gboolean apply_one(Db *db, const Setting *setting, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (!setting->applies || db_run(db, &cause, "SET SESSION %s", setting->assignment))
        return TRUE;
    if (setting->importance == SETTING_NEEDED || db->fault != NULL ||
        error_is(cause, ERROR_INTERRUPTED)) {
        g_prefix_error(&cause, "cannot set %s: ", setting->assignment);
        return error_pass(error, &cause);
    }
    if (setting->importance == SETTING_PROTECTS)
        note(db->config.notes, NOTE_WARNING, "going on without %s, which the server refuses: %s",
             setting->assignment, cause->message);
    return TRUE;
}

/* All in one statement or, if the server refuses that, one by one. */
static gboolean apply(Db *db, const Setting *settings, gsize count, GError **error)
{
    g_auto(Sql) all = sql_new(db->dialect);
    for (gsize i = 0; i < count; i++) {
        if (settings[i].applies)
            sql_item(&all, ", ", "%s", settings[i].assignment);
    }
    g_autoptr(GError) refusal = NULL;
    if (all.text->len == 0 || db_run(db, &refusal, "SET SESSION %s", all.text->str))
        return TRUE;
    for (gsize i = 0; i < count; i++) {
        if (!apply_one(db, &settings[i], error))
            return FALSE;
    }
    return TRUE;
}

/* The server's own limit on a statement, which still holds if we are killed. */
static guint timeout_milliseconds(const Db *db)
{
    return (guint)MIN((db->config.statement_timeout + 999) / 1000, G_MAXINT32);
}

/* The cells of the query in start_mysql(). */
enum { CELL_VERSION, CELL_MODE, CELL_ID, CELL_USER, CELL_FOLDS_NAMES };

/* A server variable as a number; 0 if the server has none of that name. */
static guint64 variable(Db *db, const char *expression)
{
    guint64 value = 0;
    db_count(db, &value, NULL, "SELECT %s LIMIT 1", expression);
    return value;
}

static gboolean configure_mysql(Db *db, const char *server_mode, GError **error)
{
    enum { MARIADB_HAS_TIMEOUT = 100101, MYSQL_HAS_TIMEOUT = 50708 };
    const Dialect dialect = db->dialect;
    const gboolean mariadb = dialect.flavor == FLAVOR_MARIADB;
    g_autofree char *own_mode = own_sql_mode(server_mode);
    g_autofree char *mode = sql_format(dialect, "sql_mode = %L", own_mode);
    g_autofree char *timeout =
        sql_format(dialect, mariadb ? "max_statement_time = %u / 1000" : "max_execution_time = %u",
                   timeout_milliseconds(db));
    g_autofree char *recursion =
        sql_format(dialect, "%s = 4294967295", dialect_recursion_limit(dialect));
    const gboolean small_tables =
        variable(db, "LEAST(@@tmp_table_size, @@max_heap_table_size) < " MEMORY_TABLE_BYTES) != 0;
    const Setting settings[] = {
        {SETTING_NEEDED, TRUE, mode},
        {SETTING_NEEDED, TRUE, "autocommit = 1"},
        {SETTING_NEEDED, TRUE, "sql_select_limit = 18446744073709551615"},
        {SETTING_NEEDED, TRUE, "sql_auto_is_null = 0"},
        /* MariaDB cuts recursion short with only a warning, where MySQL fails. */
        {mariadb ? SETTING_NEEDED : SETTING_OPTIMISES, dialect_has_recursion(dialect), recursion},
        {SETTING_PROTECTS, TRUE, "lock_wait_timeout = " LOCK_WAIT_SECONDS},
        {SETTING_PROTECTS, TRUE, "innodb_lock_wait_timeout = " LOCK_WAIT_SECONDS},
        {SETTING_PROTECTS,
         timeout_milliseconds(db) > 0 &&
             dialect.version >= (mariadb ? MARIADB_HAS_TIMEOUT : MYSQL_HAS_TIMEOUT),
         timeout},
        {SETTING_OPTIMISES, TRUE, "sql_big_selects = 1"},
        {SETTING_OPTIMISES, TRUE, "sql_safe_updates = 0"},
        {SETTING_OPTIMISES, small_tables, "tmp_table_size = " MEMORY_TABLE_BYTES},
        {SETTING_OPTIMISES, small_tables, "max_heap_table_size = " MEMORY_TABLE_BYTES},
        /* By default MySQL reports a table's size as it was up to a day ago. */
        {SETTING_OPTIMISES, !mariadb && dialect_has_recursion(dialect),
         "information_schema_stats_expiry = 0"},
    };
    /* Under REPEATABLE READ, INSERT ... SELECT locks the rows it reads. A statement-based binary
     * log allows nothing weaker. */
    const Setting isolation = {SETTING_PROTECTS,
                               variable(db, "@@log_bin AND @@binlog_format = 'STATEMENT'") == 0,
                               "TRANSACTION ISOLATION LEVEL READ COMMITTED"};
    return apply(db, settings, G_N_ELEMENTS(settings), error) && apply_one(db, &isolation, error);
}

static gboolean start_mysql(Db *db, const DbConfig *config, GError **error)
{
    if (config->ssl_mode >= SSL_REQUIRED && !require_tls(db, error))
        return FALSE;
    g_autoptr(GPtrArray) rows = db_rows(db, error,
                                        "SELECT VERSION(), @@sql_mode, CONNECTION_ID(), "
                                        "CURRENT_USER(), @@lower_case_table_names LIMIT 1");
    if (rows == NULL)
        return FALSE;
    db->id = (guint)db_cell_count(rows, 0, CELL_ID);
    db->account = mysql_account(db->dialect, db_cell(rows, 0, CELL_USER));
    db->dialect.version = parse_version(db_cell(rows, 0, CELL_VERSION));
    db->dialect.folds_names = db_cell_count(rows, 0, CELL_FOLDS_NAMES) != 0;
    if (strstr(db_cell(rows, 0, CELL_VERSION), "MariaDB") != NULL) {
        db->dialect.flavor = FLAVOR_MARIADB;
        db->dialect.forces_keys = variable(db, "@@innodb_force_primary_key") != 0;
    }
    return configure_mysql(db, db_cell(rows, 0, CELL_MODE), error);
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
        " set_config('jit', 'off', false), set_config('lock_timeout', '%ss', false)",
        LOCK_WAIT_SECONDS);
    if (rows == NULL)
        return FALSE;
    db->dialect.version = parse_version(db_cell(rows, 0, 0));
    db->id = (guint)db_cell_count(rows, 0, 1);
    db->account = g_intern_string(db_cell(rows, 0, 2));
    g_autofree char *timeout = g_strdup_printf("statement_timeout = %u", timeout_milliseconds(db));
    return apply_one(db, &(Setting){SETTING_PROTECTS, timeout_milliseconds(db) > 0, timeout},
                     error);
}

static gboolean start_sqlite(Db *db, GError **error)
{
    /* Reading the catalog finds out early if the file is no database. */
    g_autoptr(GPtrArray) rows =
        db_rows(db, error, "SELECT sqlite_version(), COUNT(*) FROM sqlite_master");
    if (rows != NULL)
        db->dialect.version = parse_version(db_cell(rows, 0, 0));
    db->dialect.folds_names = TRUE;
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
    return dialect_is_mysql(db->dialect) ? start_mysql(db, config, error)
                                         : start_postgresql(db, error);
}

gboolean session_tune(Db *db, guint tuning, GError **error)
{
    const Setting settings[] = {
        {SETTING_OPTIMISES, (tuning & TUNE_HASH_JOINS) != 0, "join_cache_level = 4"},
        {SETTING_OPTIMISES, (tuning & TUNE_FOR_VIEWS) != 0, "optimizer_switch = 'semijoin=off'"},
    };
    return db->dialect.flavor != FLAVOR_MARIADB ||
           apply(db, settings, G_N_ELEMENTS(settings), error);
}

gboolean session_has_temporary_tables(Db *db, const char *schema)
{
    if (db->temporary_tables == TOGGLE_UNSET) {
        g_autofree char *name = sql_temporary_name(db->dialect, schema, "hornview_probe");
        const gboolean has =
            db_run(db, NULL, "CREATE TEMPORARY TABLE %s (a INTEGER PRIMARY KEY)", name) &&
            db_run(db, NULL, "INSERT INTO %s VALUES (1)", name) &&
            db_run(db, NULL, "DROP %sTABLE %s", dialect_is_mysql(db->dialect) ? "TEMPORARY " : "",
                   name);
        db->temporary_tables = has ? TOGGLE_ON : TOGGLE_OFF;
    }
    return db->temporary_tables == TOGGLE_ON;
}
