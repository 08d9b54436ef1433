/* MySQL and MariaDB. */
#include <string.h>

#include "db/driver/driver.h"
#include "db/server/catalog_columns.h"
#include "db/server/server.h"
#include "db/server/variables.h"
#include "db/session.h"
#include "db/types.h"

#define MYSQL "MySQL"
#define MARIADB "MariaDB"
#define BYTE_COLLATION "utf8mb4_bin"

static const guint NEVER = G_MAXUINT; /* as a version */

static gboolean is_mariadb(Dialect dialect)
{
    return strcmp(dialect.product, MARIADB) == 0;
}

/* Whether the server has what came with one version of MySQL, and with another of MariaDB. */
static gboolean is_since(Dialect dialect, guint mysql, guint mariadb)
{
    return dialect.version >= (is_mariadb(dialect) ? mariadb : mysql);
}

static guint capabilities(Dialect dialect)
{
    return CAPABILITY_SCHEMAS | CAPABILITY_REFRESH_PROCEDURES | CAPABILITY_SIZED_COLUMNS |
           CAPABILITY_REPLACE_ANY_VIEW | CAPABILITY_VIEWS_KEEP_COLLATION |
           CAPABILITY_PRIVATE_CATALOG | CAPABILITY_INDEX_LONG_TEXT | CAPABILITY_DATES |
           CAPABILITY_JSON_IN_TEXT | CAPABILITY_SEPARATE_STATISTICS |
           (is_mariadb(dialect) ? CAPABILITY_REOPEN_TEMPORARY : 0U) |
           (is_since(dialect, 80001, 100202) ? CAPABILITY_RECURSION : 0U) |
           (is_since(dialect, 80018, NEVER) ? CAPABILITY_HASH_JOINS : 0U) |
           (is_since(dialect, 50705, 0) ? CAPABILITY_SEVERAL_LOCKS : 0U);
}

/* ---- The session ---- */

#define MEMORY_TABLE_BYTES "67108864"

/* The variable that bounds the rounds of a recursive query. */
static const char *recursion_limit(Dialect dialect)
{
    return is_mariadb(dialect) ? "max_recursive_iterations" : "cte_max_recursion_depth";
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

static const char *account_of(Dialect dialect, const char *current_user)
{
    const char *at = strrchr(current_user, '@');
    g_autofree char *user =
        g_strndup(current_user, at != NULL ? (gsize)(at - current_user) : strlen(current_user));
    g_autofree char *account = sql_format(dialect, "%L@%L", user, at != NULL ? at + 1 : "%");
    return g_intern_string(account);
}

/* A server variable as a number; 0 if the server has none of that name. */
static guint64 variable(Db *db, const char *expression)
{
    guint64 value = 0;
    db_count(db, &value, NULL, "SELECT %s LIMIT 1", expression);
    return value;
}

static gboolean configure(Db *db, const char *server_mode, GError **error)
{
    const Dialect dialect = db->dialect;
    const gboolean mariadb = is_mariadb(dialect);
    const gboolean recurs = (capabilities(dialect) & CAPABILITY_RECURSION) != 0;
    g_autofree char *own_mode = own_sql_mode(server_mode);
    g_autofree char *mode = sql_format(dialect, "sql_mode = %L", own_mode);
    g_autofree char *timeout =
        sql_format(dialect, mariadb ? "max_statement_time = %u / 1000" : "max_execution_time = %u",
                   variable_timeout_milliseconds(db));
    g_autofree char *recursion = sql_format(dialect, "%s = 4294967295", recursion_limit(dialect));
    const gboolean small_tables =
        variable(db, "LEAST(@@tmp_table_size, @@max_heap_table_size) < " MEMORY_TABLE_BYTES) != 0;
    const Assignment settings[] = {
        {SETTING_NEEDED, TRUE, mode},
        {SETTING_NEEDED, TRUE, "autocommit = 1"},
        {SETTING_NEEDED, TRUE, "sql_select_limit = 18446744073709551615"},
        {SETTING_NEEDED, TRUE, "sql_auto_is_null = 0"},
        /* MariaDB cuts recursion short with only a warning, where MySQL fails. */
        {mariadb ? SETTING_NEEDED : SETTING_OPTIMISES, recurs, recursion},
        {SETTING_PROTECTS, TRUE, "lock_wait_timeout = " LOCK_WAIT_SECONDS},
        {SETTING_PROTECTS, TRUE, "innodb_lock_wait_timeout = " LOCK_WAIT_SECONDS},
        {SETTING_PROTECTS,
         variable_timeout_milliseconds(db) > 0 && is_since(dialect, 50708, 100101), timeout},
        {SETTING_OPTIMISES, TRUE, "sql_big_selects = 1"},
        {SETTING_OPTIMISES, TRUE, "sql_safe_updates = 0"},
        {SETTING_OPTIMISES, small_tables, "tmp_table_size = " MEMORY_TABLE_BYTES},
        {SETTING_OPTIMISES, small_tables, "max_heap_table_size = " MEMORY_TABLE_BYTES},
        /* By default MySQL reports a table's size as it was up to a day ago. */
        {SETTING_OPTIMISES, !mariadb && recurs, "information_schema_stats_expiry = 0"},
    };
    /* Under REPEATABLE READ, INSERT ... SELECT locks the rows it reads. A statement-based binary
     * log allows nothing weaker. */
    const Assignment isolation = {SETTING_PROTECTS,
                                  variable(db, "@@log_bin AND @@binlog_format = 'STATEMENT'") == 0,
                                  "TRANSACTION ISOLATION LEVEL READ COMMITTED"};
    return variables_set(db, settings, G_N_ELEMENTS(settings), error) &&
           variable_set(db, &isolation, error);
}

static gboolean start(Db *db, GError **error)
{
    enum { CELL_VERSION, CELL_MODE, CELL_ID, CELL_USER, CELL_FOLDS_NAMES };
    if (db->config.ssl_mode >= SSL_REQUIRED && !require_tls(db, error))
        return FALSE;
    g_autoptr(GPtrArray) rows = db_rows(db, error,
                                        "SELECT VERSION(), @@sql_mode, CONNECTION_ID(), "
                                        "CURRENT_USER(), @@lower_case_table_names LIMIT 1");
    if (rows == NULL)
        return FALSE;
    db->id = (guint)db_cell_count(rows, 0, CELL_ID);
    db->account = account_of(db->dialect, db_cell(rows, 0, CELL_USER));
    db->dialect.version = variable_parse_version(db_cell(rows, 0, CELL_VERSION));
    db->dialect.folds_names = db_cell_count(rows, 0, CELL_FOLDS_NAMES) != 0;
    db->dialect.product = strstr(db_cell(rows, 0, CELL_VERSION), MARIADB) != NULL ? MARIADB : MYSQL;
    db->dialect.forces_keys =
        is_mariadb(db->dialect) && variable(db, "@@innodb_force_primary_key") != 0;
    return configure(db, db_cell(rows, 0, CELL_MODE), error);
}

static gboolean tune(Db *db, guint tuning, GError **error)
{
    const Assignment settings[] = {
        {SETTING_OPTIMISES, (tuning & TUNE_HASH_JOINS) != 0, "join_cache_level = 4"},
        {SETTING_OPTIMISES, (tuning & TUNE_FOR_VIEWS) != 0, "optimizer_switch = 'semijoin=off'"},
    };
    return !is_mariadb(db->dialect) || variables_set(db, settings, G_N_ELEMENTS(settings), error);
}

static gboolean try_snapshot(Db *db, const char *access_mode, GError **error)
{
    return db_run(db, error, "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ") &&
           db_run(db, error, "START TRANSACTION WITH CONSISTENT SNAPSHOT%s", access_mode);
}

static gboolean begin_snapshot(Db *db, GError **error)
{
    g_autoptr(GError) refusal = NULL;
    if (try_snapshot(db, ", READ ONLY", &refusal))
        return TRUE;
    /* TiDB's grammar has either characteristic, but no list of them. */
    return error_is(refusal, ERROR_FAILED) ? try_snapshot(db, "", error)
                                           : error_pass(error, &refusal);
}

static GPtrArray *read_lag(Db *db, GError **error)
{
    return db_rows(db, error, "SHOW %s STATUS",
                   is_since(db->dialect, 80022, NEVER) ? "REPLICA" : "SLAVE");
}

static const GrantHint GRANT_HINTS[] = {
    {"^(?:ANY|SHOW) command denied .* for table (`.*`\\.`.*`)$", "SELECT ON \\1"},
    {"^([A-Z ]+) command denied .* for table (`.*`\\.`.*`)$", "\\1 ON \\2"},
    {"^([A-Z ]+) command denied .* table '(.*)'$", "\\1 ON `\\2`"},
    {"^Access denied for user .* to database '(.*)'$", "SELECT ON `\\1`.*"},
    {"^.*you need .* (SLAVE MONITOR|REPLICATION CLIENT) privilege.*$", "\\1 ON *.*"},
    {NULL, NULL},
};

/* ---- The catalog ---- */

static GPtrArray *list_tables(Db *db, const char *schema, const char *only, GError **error)
{
    g_autofree char *named =
        sql_format(db->dialect, only != NULL ? "table_name = %L AND " : "", only);
    return db_rows(db, error,
                   "SELECT table_name, table_type LIKE '%%VIEW', table_comment = %L"
                   " FROM information_schema.tables WHERE %stable_schema = %L",
                   CATALOG_LOADED_MARK, named, schema);
}

static const TypeRule TYPES[] = {
    {" char varchar tinytext text mediumtext longtext enum set ", COLUMN_TEXT, 0},
    {" time ", COLUMN_TIME, 0},
    {" uuid inet4 inet6 ", COLUMN_TEXT, 40},
    {" binary varbinary ", COLUMN_BINARY, 0},
    {" tinyint ", COLUMN_INTEGER, 2},
    {" smallint year ", COLUMN_INTEGER, 4},
    {" mediumint ", COLUMN_INTEGER, 6},
    {" int ", COLUMN_INTEGER, 9},
    {" bigint bit ", COLUMN_INTEGER, 18},
    {" decimal ", COLUMN_DECIMAL, 0},
    {" float ", COLUMN_FLOAT, 0},
    {" double ", COLUMN_DOUBLE, 0},
    {" date ", COLUMN_DATE, 0},
    {" datetime timestamp ", COLUMN_DATETIME, 0},
    {NULL, COLUMN_OPAQUE, 0},
};

static gboolean read_columns(Db *db, Table *table, GError **error)
{
    enum { CELL_UNSIGNED = N_COLUMN_CELLS, CELL_INVISIBLE };
    const Location location = location_of(table->schema, table->name);
    g_autoptr(GPtrArray) rows =
        db_rows(db, error,
                "SELECT column_name, data_type, is_nullable = 'YES',"
                " COALESCE(character_maximum_length, numeric_precision - numeric_scale),"
                " COALESCE(numeric_scale, datetime_precision), collation_name,"
                " column_type LIKE '%%unsigned%%' OR column_type = 'bit(64)',"
                " extra LIKE '%%INVISIBLE%%'"
                " FROM information_schema.columns WHERE table_schema = %L AND table_name = %L"
                " ORDER BY ordinal_position",
                location.schema, location.table);
    for (guint i = 0; rows != NULL && i < rows->len; i++) {
        Column column = catalog_column(rows, i, TYPES);
        column.is_unsigned =
            column.type == COLUMN_INTEGER && db_cell_count(rows, i, CELL_UNSIGNED) != 0;
        if (column.is_unsigned)
            column.width += 2; /* its upper half needs the next wider signed type */
        /* Compared with a YEAR as it stands, 50 would mean 2050. */
        column.converted = g_str_equal(db_cell(rows, i, CELL_TYPE), "bit") ||
                           g_str_equal(db_cell(rows, i, CELL_TYPE), "year");
        if (column.type == COLUMN_DECIMAL)
            column.width = MAX(column.width, 1);
        if (column.type == COLUMN_BINARY && column.width == 0)
            column.type = COLUMN_UNKNOWN; /* a view's bare NULL */
        if (column.type == COLUMN_TEXT && column.collation == NULL)
            column_collate(&column, g_intern_static_string(BYTE_COLLATION));
        column.invisible = db_cell_count(rows, i, CELL_INVISIBLE) != 0;
        if (column.invisible && strcmp(column.name, "my_row_id") == 0)
            table->generated_key = column;
        else if (!column.invisible || !g_str_has_prefix(column.name, ROW_KEY_NAME))
            g_array_append_val(table->columns, column);
    }
    return rows != NULL;
}

static GPtrArray *read_view(Db *db, const char *schema, const char *name, GError **error)
{
    return db_rows(db, error,
                   "SELECT view_definition FROM information_schema.views"
                   " WHERE table_schema = %L AND table_name = %L",
                   schema, name);
}

static GPtrArray *list_indexes(Db *db, const Table *table, GError **error)
{
    const Location location = location_of(table->schema, table->name);
    return db_rows(db, error,
                   "SELECT index_name, non_unique = 0, index_name = 'PRIMARY', column_name"
                   " FROM information_schema.statistics"
                   " WHERE table_schema = %L AND table_name = %L"
                   " AND index_type NOT IN ('FULLTEXT', 'SPATIAL')"
                   " /*!80000 AND (is_visible = 'YES' OR non_unique = 0) */"
                   " ORDER BY index_name, seq_in_index",
                   location.schema, location.table);
}

static GPtrArray *list_foreign_keys(Db *db, const char *schema, gboolean across, GError **error)
{
    g_autofree char *from =
        sql_format(db->dialect, schema != NULL ? "table_schema = %L AND " : "", schema);
    const char *to = across ? "table_schema NOT IN ('mysql', 'sys', 'performance_schema',"
                              " 'information_schema')"
                              " AND BINARY referenced_table_schema <> table_schema"
                            : "BINARY referenced_table_schema = table_schema";
    return db_rows(db, error,
                   "SELECT table_schema, table_name, constraint_name, referenced_table_schema,"
                   " referenced_table_name, column_name, referenced_column_name"
                   " FROM information_schema.key_column_usage WHERE %s%s"
                   " ORDER BY table_schema, table_name, constraint_name, ordinal_position",
                   from, to);
}

/* Before MySQL 8, and on MariaDB, each table is opened for its keys, but not for its name. */
static guint64 tables_opened_for_keys(Db *db)
{
    guint64 n_tables = 0;
    if (!is_since(db->dialect, 80000, NEVER))
        db_count(db, &n_tables, NULL, "SELECT COUNT(*) FROM information_schema.tables");
    return n_tables;
}

static gboolean estimate_rows(Db *db, const char *schema, const char *name, guint64 *rows,
                              GError **error)
{
    const Location location = location_of(schema, name);
    return db_count(db, rows, error,
                    "SELECT table_rows FROM information_schema.tables"
                    " WHERE table_schema = %L AND table_name = %L",
                    location.schema, location.table);
}

/* ---- Types and values ---- */

/* A backslash means one thing or another by sql_mode, the server stores a view's text in three-byte
 * UTF-8, and the client drops carriage returns from a script. Hexadecimal is safe from all. */
static gboolean add_odd_string(GString *sql, const char *value)
{
    if (strpbrk(value, "\\\r\xF0\xF1\xF2\xF3\xF4") == NULL)
        return FALSE;
    g_string_append(sql, "_utf8mb4 X'");
    for (const char *byte = value; *byte != '\0'; byte++)
        g_string_append_printf(sql, "%02X", (guchar)*byte);
    g_string_append_c(sql, '\'');
    return TRUE;
}

/* A collation's name starts with that of its character set. */
static int charset_length(const char *collation)
{
    return (int)strcspn(collation, "_");
}

static char *collate(const char *collation, const char *expression)
{
    if (collation == NULL)
        return g_strdup(expression);
    return g_strdup_printf("CONVERT(%s USING %.*s) COLLATE %s", expression,
                           charset_length(collation), collation, collation);
}

static guint collation_ignores(const char *collation)
{
    const gboolean pads = strstr(collation, "nopad") == NULL && strstr(collation, "_0900_") == NULL;
    return (g_str_has_suffix(collation, "_bin") ? 0U : IGNORES_CASE) |
           (pads ? IGNORES_PADDING : 0U);
}

static char *declare_text(const Column *column)
{
    enum { VARCHAR_LIMIT = 1024 }; /* longer text is LONGTEXT, to stay within the row size */
    GString *type = g_string_new("LONGTEXT");
    if (column->width > 0 && column->width <= VARCHAR_LIMIT)
        g_string_printf(type, "VARCHAR(%u)", column->width);
    if (column->collation != NULL)
        g_string_append_printf(type, " CHARACTER SET %.*s COLLATE %s",
                               charset_length(column->collation), column->collation,
                               column->collation);
    return g_string_free(type, FALSE);
}

/* `width` is the digits before the point, or 0 for no limit. */
static char *declare_decimal(guint width, guint scale)
{
    enum { DIGIT_LIMIT = 65 };
    return g_strdup_printf("DECIMAL(%u,%u)",
                           width == 0 ? DIGIT_LIMIT : MIN(width + scale, DIGIT_LIMIT), scale);
}

static char *declare(const Column *column)
{
    switch (column->type) {
    case COLUMN_BINARY:
        return g_strdup_printf("VARBINARY(%u)", column->width);
    case COLUMN_INTEGER:
        if (type_fits_bigint(column))
            return NULL;
        /* MySQL 5.7 finds no number above 2^63 in an index if it is asked for as a DECIMAL. */
        return column->is_unsigned ? g_strdup("BIGINT UNSIGNED")
                                   : declare_decimal(column->width, column->scale);
    case COLUMN_DECIMAL:
        return declare_decimal(column->width, column->scale);
    case COLUMN_FLOAT:
        return g_strdup("FLOAT");
    case COLUMN_DOUBLE:
    case COLUMN_DATE:
        return NULL;
    case COLUMN_DATETIME:
        return g_strdup_printf("DATETIME(%u)", column->scale);
    case COLUMN_TIME:
        return g_strdup_printf("TIME(%u)", column->scale);
    default:
        return declare_text(column);
    }
}

static char *cast(Dialect dialect, const Column *column, const char *expression)
{
    switch (column->type) {
    case COLUMN_TEXT: {
        g_autofree char *wide = sql_format(dialect, "CAST(%s AS CHAR(%u))", expression,
                                           column->width > 0 ? column->width : G_MAXUINT16);
        return collate(column->collation, wide);
    }
    case COLUMN_INTEGER:
    case COLUMN_DECIMAL: {
        const guint spare = column->type == COLUMN_INTEGER && column->width > 0;
        g_autofree char *type = declare_decimal(column->width + spare, column->scale);
        return sql_format(dialect, "CAST(%s AS %s)", expression, type);
    }
    case COLUMN_DATE:
        return sql_format(dialect, "CAST(%s AS DATE)", expression);
    case COLUMN_DATETIME:
        return sql_format(dialect, "CAST(%s AS DATETIME(%u))", expression, column->scale);
    case COLUMN_TIME:
        return sql_format(dialect, "CAST(%s AS TIME(%u))", expression, column->scale);
    case COLUMN_DOUBLE:
        return sql_format(dialect, "(%s + 0e0)", expression);
    default:
        return g_strdup(expression);
    }
}

static const char *read_format(ColumnType type)
{
    return type == COLUMN_FLOAT || type == COLUMN_DOUBLE ? "(%s + 0e0)" : "%s";
}

/* ---- Tables, views and queries ---- */

/* MySQL gets the key under any settings, for stored steps and exported scripts outlive those. */
static char *row_key(Dialect dialect, const char *name)
{
    g_autofree char *key =
        g_strdup_printf(", %s BIGINT UNSIGNED NOT NULL AUTO_INCREMENT INVISIBLE PRIMARY KEY", name);
    return sql_format(dialect, dialect.forces_keys ? "%s" : " /*!80023%s */", key);
}

static guint index_prefix(guint n_strings)
{
    enum {
        PART_CHARACTERS = 191, /* 767 bytes, the limit of the oldest row format */
        KEY_CHARACTERS = 240,  /* 1,000 bytes, MyISAM's limit, less room for numbers */
    };
    return MIN(KEY_CHARACTERS / n_strings, PART_CHARACTERS);
}

/* The MEMORY engine is much faster, but takes neither long text nor many rows. */
static gboolean create_temporary_as(Db *db, const char *table, const char *rows, GError **error)
{
    static const char create[] = "CREATE TEMPORARY TABLE %s (id INTEGER%s) %sAS %s";
    g_autofree char *key = row_key(db->dialect, ROW_KEY_NAME);
    g_autoptr(GError) refusal = NULL;
    return db_run(db, &refusal, create, table, key, "ENGINE = MEMORY ", rows) ||
           db_run(db, error, create, table, key, "", rows);
}

static const char *replace_view(Dialect dialect G_GNUC_UNUSED)
{
    return "CREATE OR REPLACE SQL SECURITY INVOKER VIEW %T AS\n%s";
}

/* The columns take their names from a first SELECT. */
static void add_inline_row(Dialect dialect, GString *rows, guint row, GStrv constants)
{
    g_autofree char *list = g_strjoinv(",", constants);
    if (row == 0) {
        for (guint i = 0; constants[i] != NULL; i++)
            g_string_append_printf(rows, "%s%s AS column%u", i == 0 ? "SELECT " : ",", constants[i],
                                   i + 1);
    } else if (is_since(dialect, NEVER, 100303)) {
        g_string_append_printf(rows, "%s(%s)", row == 1 ? " UNION ALL VALUES " : ",", list);
    } else {
        g_string_append_printf(rows, " UNION ALL SELECT %s", list);
    }
}

static char *inline_value(Dialect dialect, const Column *column, const char *value)
{
    if (column_kind(column) == KIND_DATE || column->type == COLUMN_TIME)
        return cast(dialect, column, value);
    return collate(column->type == COLUMN_TEXT ? column->collation : NULL, value);
}

/* ---- Recursion ---- */

/* Older MariaDB cuts without even a warning. But if the last round allowed adds no row, the result
 * is whole. MySQL fails at the limit instead. */
static gboolean exceeds_depth(Db *db, const char *probe, gboolean *too_deep, GError **error)
{
    const char *limit = recursion_limit(db->dialect);
    guint64 rounds = 0;
    if (!db_count(db, &rounds, error, "SELECT @@GLOBAL.%s", limit))
        return FALSE;
    guint64 counts[2] = {0, 0};
    gboolean ok = TRUE;
    for (guint less = 0; ok && less < 2 && !*too_deep; less++) {
        g_autoptr(GError) cause = NULL;
        ok = db_run(db, error, "SET SESSION %s = %u", limit,
                    (guint)CLAMP(rounds, 1, G_MAXUINT) - less);
        if (ok && !db_count(db, &counts[less], &cause, "%s", probe)) {
            *too_deep = error_is(cause, ERROR_FAILED) && db->refusal == REFUSAL_TOO_DEEP;
            ok = *too_deep || error_pass(error, &cause);
        }
    }
    *too_deep |= counts[0] != counts[1];
    return db_run(db, ok ? error : NULL, "SET SESSION %s = 4294967295", limit) && ok;
}

/* A column's type, as three expressions on information_schema.columns. The first leaves out what an
 * upgrade of the server respells, and takes all exact numbers for one kind. */
static const char TYPE_KIND[] = "COALESCE(REPLACE(collation_name, 'utf8mb3', 'utf8'), "
                                "IF(RIGHT(data_type, 3) = 'int', 'decimal', data_type))";
static const char TYPE_WIDTH[] =
    "COALESCE(character_maximum_length, numeric_precision - COALESCE(numeric_scale, 0), 0)";
static const char TYPE_SCALE[] = "COALESCE(numeric_scale, datetime_precision, 0)";

/* The widest source, as TYPE_WIDTH measures it, whose values the column holds. */
static guint room_in(const Column *holder)
{
    enum { INT_DIGITS = 10, BIGINT_DIGITS = 20 };
    if (holder->type == COLUMN_INTEGER)
        return holder->width <= TYPE_INTEGER_DIGITS ? INT_DIGITS : BIGINT_DIGITS;
    return holder->type == COLUMN_TEXT && holder->width == 0 ? G_MAXUINT : holder->width;
}

static gboolean outgrown_check(Db *db, Location source, const char *column, const Column *holder,
                               char **check, GError **error)
{
    g_autofree char *from = sql_format(db->dialect,
                                       "FROM information_schema.columns WHERE table_schema = %L"
                                       " AND table_name = %L AND column_name = %L",
                                       source.schema, source.table, column);
    g_autoptr(GPtrArray) type =
        db_rows(db, error, "SELECT %s, %s, %s %s", TYPE_KIND, TYPE_WIDTH, TYPE_SCALE, from);
    if (type != NULL && type->len > 0)
        *check = sql_format(db->dialect,
                            "SELECT MIN(CONCAT(table_name, '.', column_name)) %s"
                            " AND (BINARY %s <> %L OR %s > %u OR %s > %u)",
                            from, TYPE_KIND, db_cell(type, 0, 0), TYPE_WIDTH,
                            MAX((guint)db_cell_count(type, 0, 1), room_in(holder)), TYPE_SCALE,
                            MAX((guint)db_cell_count(type, 0, 2), holder->scale));
    return type != NULL;
}

static char *outgrown_comparison(Dialect dialect, const char *schema, const char *view,
                                 const char *clause_view)
{
    static const char columns[] =
        "(SELECT column_name, %s AS fraction, FIELD(data_type, 'float', 'double') AS inexact,"
        " datetime_precision IS NOT NULL AS timed FROM information_schema.columns WHERE "
        "table_schema = %L AND table_name = %L LIMIT 4096)";
    g_autofree char *held = sql_format(dialect, columns, TYPE_SCALE, schema, view);
    g_autofree char *source = sql_format(dialect, columns, TYPE_SCALE, schema, clause_view);
    return sql_format(dialect,
                      "SELECT MIN(CONCAT('the source of its column ', s.column_name)) FROM %s AS s"
                      " JOIN %s AS h USING (column_name) WHERE s.inexact > h.inexact"
                      " OR s.timed > h.timed OR (h.inexact = 0 AND s.fraction > h.fraction)",
                      source, held);
}

/* Only a procedure can loop. */
static char *script_loop(Dialect dialect, const char *round, const char *condition)
{
    return sql_format(dialect,
                      "DROP PROCEDURE IF EXISTS hornview_rounds;\nDELIMITER //\n"
                      "CREATE PROCEDURE hornview_rounds() SQL SECURITY INVOKER\n"
                      "REPEAT\n%sUNTIL NOT (%s) END REPEAT //\nDELIMITER ;\n"
                      "CALL hornview_rounds();\nDROP PROCEDURE hornview_rounds;\n",
                      round, condition);
}

/* To some versions of MySQL, $ also matches before a last line break. */
#define ONE_LINE " AND ASCII(RIGHT({a}, 1)) BETWEEN 32 AND 57"

const Server SERVER_MYSQL = {
    .name = "mysql",
    .products = {MYSQL, MARIADB},
    .usual = {.product = MARIADB, .version = 101100},
    .capabilities = capabilities,

    .odbc_settings = (const OdbcSetting[]){{"CHARSET", "utf8mb4"}, {NULL, NULL}},
    .odbc_ssl_mode = SSL_REQUIRED, /* start() checks that there is TLS */
    .odbc_buffers_results = TRUE,
    .has_public_key = TRUE,
    .error_code = driver_mysql_error_code,
    .refusal = driver_mysql_refusal,

    .start = start,
    .tune = tune,
    .current_schema = "SELECT DATABASE()",
    .use_schema = "USE %I",
    .begin_snapshot = begin_snapshot,
    .cancel = "KILL QUERY %u",
    .read_load = "SHOW GLOBAL STATUS WHERE Variable_name = %L",
    .read_lag = read_lag,
    .lag_cell = 32, /* Seconds_Behind_Source */

    .try_lock = "SELECT GET_LOCK(%L, 0)",
    .unlock = "DO RELEASE_LOCK(%L)",
    .grant_hints = GRANT_HINTS,
    .grant_writing =
        "GRANT SELECT, INSERT, UPDATE, DELETE, CREATE, DROP, CREATE VIEW ON %I.* TO %s;",

    .schema_word = "database",
    .probe_schema = "SHOW TABLES FROM %I",
    .probe_table = "SELECT 1 FROM %T LIMIT 0",
    .list_tables = list_tables,
    .read_columns = read_columns,
    .read_view = read_view,
    .list_indexes = list_indexes,
    .list_foreign_keys = list_foreign_keys,
    .tables_opened_for_keys = tables_opened_for_keys,
    .estimate_rows = estimate_rows,

    .name_quote = "`",
    .add_odd_string = add_odd_string,
    .time_constant = "CAST(%L AS TIME(6))", /* a comparison may not take a string for a time */
    .moment = "CAST(%L AS DATETIME(6))",

    .declare = declare,
    .long_text = "LONGTEXT",
    .cast = cast,
    .has_few_casts = TRUE,
    .read_format = read_format,

    .byte_collation = BYTE_COLLATION,
    .collate = collate,
    .collation_ignores = collation_ignores,
    /* The weight of a bare ENUM or SET is that of its number, so it is made text first. */
    .text_key = "HEX(WEIGHT_STRING(CONCAT(%s)))",
    .padded_text_key = "HEX(WEIGHT_STRING(RTRIM(%s)))",
    /* MySQL converts the least of some converted texts a second time, but not that of bytes. */
    .least_text = "CONVERT(MIN(CAST(%s AS BINARY)) USING utf8mb4)",

    .same = "%s <=> %s",
    .days_between = "DATEDIFF(%s, %s)",
    .date_is_null = "<=> NULL", /* a zero date in a NOT NULL column both IS NULL and IS NOT NULL */
    .from_unix = "FROM_UNIXTIME(%s)",
    .valid_moment = "CASE WHEN DAYOFMONTH(%s) > 0 THEN %s END",
    .formulas[FORMULA_NUMBER] =
        "CASE WHEN {a} REGEXP " DECIMAL_PATTERN ONE_LINE " THEN {a} + 0e0 END",
    .formulas[FORMULA_DATE] =
        "CASE WHEN {a} REGEXP " MOMENT_PATTERN ONE_LINE " THEN CAST({a} AS DATETIME(6)) END",
    .formulas[FORMULA_JSON] =
        "CASE WHEN JSON_VALID({a}) THEN CASE WHEN JSON_TYPE(JSON_EXTRACT({a}, {text})) <> 'NULL'"
        " THEN JSON_UNQUOTE(JSON_EXTRACT({a}, {text})) END END",
    .formulas[FORMULA_BEFORE] = "SUBSTRING_INDEX({a}, {text}, 1)",
    .formulas[FORMULA_HAS_MEMBER] = "CASE WHEN FIND_IN_SET({text}, {a}) > 0 THEN 1 ELSE 0 END",
    .formulas[FORMULA_WEEKDAY] = "CASE DAYOFWEEK({a}) - 1" DAY_NAMES,
    .formulas[FORMULA_HOUR] = "HOUR({a})",
    .formulas[FORMULA_MONTH] = "MONTH({a})",
    .json_keys_as_spelled = TRUE, /* on MariaDB */

    .create_loaded = "CREATE TABLE %s (%s) ENGINE = InnoDB COMMENT = %L",
    .row_key = row_key,
    .retype_column = "ALTER TABLE %T MODIFY %I %s",
    .analyze = "ANALYZE TABLE %T",
    .declares_indexes = TRUE, /* a separate CREATE INDEX would commit */
    .index_prefix = index_prefix,
    .temporary_options = " CHARACTER SET utf8mb4",
    .create_temporary_as = create_temporary_as,
    .drop_temporary = "DROP TEMPORARY TABLE",
    .replace_view = replace_view,

    .dual = "DUAL",
    .pin_joins = "STRAIGHT_JOIN ", /* with stale statistics it would scan a table for each row */
    .indexes_copies = TRUE,
    /* The limit makes the server store the converted values, which it can then index. */
    .inline_query = "SELECT %s FROM (%s) AS hv_rows LIMIT %u",
    .add_inline_row = add_inline_row,
    .inline_value = inline_value,

    .exceeds_depth = exceeds_depth,
    .outgrown_check = outgrown_check,
    .outgrown_comparison = outgrown_comparison,

    .script_start = "SET NAMES utf8mb4;\n\n",
    .script_loop = script_loop,
};
