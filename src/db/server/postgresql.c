/* PostgreSQL. A column's collation is the name of a type with an equality of its own. */
#include <string.h>

#include "db/server/catalog_columns.h"
#include "db/server/server.h"
#include "db/server/variables.h"
#include "db/types.h"

static guint capabilities(Dialect dialect G_GNUC_UNUSED)
{
    return CAPABILITY_SCHEMAS | CAPABILITY_TRANSACTIONAL_DDL | CAPABILITY_SIZED_COLUMNS |
           CAPABILITY_VIEW_DEPENDENCIES | CAPABILITY_VIEWS_KEEP_COLLATION |
           CAPABILITY_REOPEN_TEMPORARY | CAPABILITY_FOUR_BYTE_NAMES | CAPABILITY_UNLIMITED_ROWS |
           CAPABILITY_UNSORTED_GROUPS | CAPABILITY_DATES | CAPABILITY_EXPRESSION_INDEXES |
           CAPABILITY_SEPARATE_STATISTICS | CAPABILITY_RECURSION | CAPABILITY_HASH_JOINS |
           CAPABILITY_SEVERAL_LOCKS;
}

/* ---- The session ---- */

static const OdbcSetting ODBC_SETTINGS[] = {
    {"UseDeclareFetch", "1"}, {"Fetch", "10000"}, {"UseServerSidePrepare", "0"},
    {"LFConversion", "0"},    {NULL, NULL},
};

static gboolean start(Db *db, GError **error)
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
    db->dialect.version = variable_parse_version(db_cell(rows, 0, 0));
    db->id = (guint)db_cell_count(rows, 0, 1);
    db->account = g_intern_string(db_cell(rows, 0, 2));
    g_autofree char *timeout =
        g_strdup_printf("statement_timeout = %u", variable_timeout_milliseconds(db));
    return variable_set(
        db, &(Assignment){SETTING_PROTECTS, variable_timeout_milliseconds(db) > 0, timeout}, error);
}

static gboolean begin_snapshot(Db *db, GError **error)
{
    return db_run(db, error, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
}

static GPtrArray *read_lag(Db *db, GError **error)
{
    return db_rows(db, error,
                   "SELECT CASE WHEN pg_last_wal_receive_lsn() > pg_last_wal_replay_lsn()"
                   " THEN EXTRACT(EPOCH FROM now() - pg_last_xact_replay_timestamp()) ELSE 0 END"
                   " WHERE pg_is_in_recovery()");
}

static const GrantHint GRANT_HINTS[] = {
    {"^ERROR: +permission denied for (?:table|view|materialized view) (.*)$", "SELECT ON \"\\1\""},
    {"^ERROR: +permission denied for schema ([^\n]*).*$", "USAGE ON SCHEMA \"\\1\""},
    {NULL, NULL},
};

/* ---- The catalog ---- */

static GPtrArray *list_tables(Db *db, const char *schema, const char *only, GError **error)
{
    g_autofree char *named = sql_format(db->dialect, only != NULL ? "relname = %L AND " : "", only);
    return db_rows(db, error,
                   "SELECT relname, CAST(relkind = 'v' AS int),"
                   " CAST(obj_description(c.oid, 'pg_class') = %L AS int)"
                   " FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace"
                   " WHERE %snspname = %L AND relkind IN ('r', 'p', 'v', 'm', 'f')",
                   CATALOG_LOADED_MARK, named, schema);
}

static const TypeRule TYPES[] = {
    {" text varchar bpchar name citext uuid bool inet bytea enum ", COLUMN_TEXT, 0},
    {" time ", COLUMN_TIME, 0},
    {" int2 ", COLUMN_INTEGER, 4},
    {" int4 ", COLUMN_INTEGER, 9},
    {" int8 ", COLUMN_INTEGER, 18},
    {" numeric ", COLUMN_DECIMAL, 0},
    {" float4 ", COLUMN_FLOAT, 0},
    {" float8 ", COLUMN_DOUBLE, 0},
    {" date ", COLUMN_DATE, 0},
    {" timestamp timestamptz ", COLUMN_DATETIME, 0},
    {NULL, COLUMN_OPAQUE, 0},
};

static gboolean read_columns(Db *db, Table *table, GError **error)
{
    g_autofree char *name = sql_format(db->dialect, "%T", table->schema, table->name);
    g_autoptr(GPtrArray) rows =
        db_rows(db, error,
                "SELECT attname, CASE WHEN b.typtype = 'e' THEN 'enum' ELSE b.typname END,"
                " CAST(NOT attnotnull AS int),"
                " CASE WHEN atttypmod > 4 AND b.typname IN ('varchar', 'bpchar') THEN atttypmod - 4"
                " WHEN atttypmod > 4 AND b.typname = 'numeric'"
                " THEN (atttypmod - 4) / 65536 - (atttypmod - 4) %% 65536 END,"
                " CASE WHEN b.typname = 'numeric' THEN"
                " CASE WHEN atttypmod > 4 THEN (atttypmod - 4) %% 65536 ELSE 1000 END"
                " WHEN b.typname LIKE 'time%%' THEN 6 END,"
                " CASE WHEN b.typname IN ('citext', 'uuid') THEN b.typname END"
                " FROM pg_attribute JOIN pg_type t ON t.oid = atttypid"
                " JOIN pg_type b ON b.oid = COALESCE(NULLIF(t.typbasetype, 0), t.oid)"
                " WHERE attrelid = CAST(%L AS regclass) AND attnum > 0 AND NOT attisdropped"
                " ORDER BY attnum",
                name);
    for (guint i = 0; rows != NULL && i < rows->len; i++) {
        Column column = catalog_column(rows, i, TYPES);
        const char *type = db_cell(rows, i, CELL_TYPE);
        column.converted = column.type == COLUMN_TEXT && column.collation == NULL &&
                           strcmp(type, "text") != 0 && strcmp(type, "varchar") != 0;
        g_array_append_val(table->columns, column);
    }
    return rows != NULL;
}

/* The server leaves out the schemas on the search path, so all are taken out. */
static GPtrArray *read_view(Db *db, const char *schema, const char *name, GError **error)
{
    return db_rows(
        db, error,
        "SELECT regexp_replace(pg_get_viewdef(c.oid), '(\"([^\"]|\"\")*\"|\\w+)\\.', '', 'g')"
        " FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace"
        " WHERE nspname = %L AND relname = %L",
        schema, name);
}

/* A CREATE INDEX CONCURRENTLY that fails, as on duplicates, leaves an invalid index behind. */
static GPtrArray *list_indexes(Db *db, const Table *table, GError **error)
{
    g_autofree char *name = sql_format(db->dialect, "%T", table->schema, table->name);
    return db_rows(db, error,
                   "SELECT c.relname, CAST(indisunique AS int), CAST(indisprimary AS int), attname"
                   " FROM pg_index i JOIN pg_class c ON c.oid = indexrelid"
                   " CROSS JOIN unnest(indkey) WITH ORDINALITY k (number, place)"
                   " LEFT JOIN pg_attribute ON attrelid = indrelid AND attnum = k.number"
                   " WHERE indrelid = CAST(%L AS regclass) AND indpred IS NULL AND indisvalid"
                   " AND k.place <= indnkeyatts ORDER BY c.relname, k.place",
                   name);
}

static GPtrArray *list_foreign_keys(Db *db, const char *schema, gboolean across, GError **error)
{
    g_autofree char *from =
        sql_format(db->dialect, schema != NULL ? "n.nspname = %L AND " : "", schema);
    const char *to =
        across ? "m.oid <> n.oid AND NOT EXISTS (SELECT 1 FROM pg_inherits, pg_constraint o"
                 " WHERE (inhrelid = t.oid AND o.conrelid = inhparent AND o.confrelid = p.oid)"
                 " OR (inhrelid = p.oid AND o.confrelid = inhparent AND o.conrelid = t.oid))"
               : "m.oid = n.oid";
    return db_rows(db, error,
                   "SELECT n.nspname, t.relname, c.conname, m.nspname, p.relname, a.attname,"
                   " b.attname FROM pg_constraint c"
                   " JOIN pg_class t ON t.oid = c.conrelid JOIN pg_class p ON p.oid = c.confrelid"
                   " JOIN pg_namespace n ON n.oid = t.relnamespace"
                   " JOIN pg_namespace m ON m.oid = p.relnamespace"
                   " CROSS JOIN unnest(c.conkey, c.confkey) WITH ORDINALITY k (own, other, place)"
                   " JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum = k.own"
                   " JOIN pg_attribute b ON b.attrelid = p.oid AND b.attnum = k.other"
                   " WHERE c.contype = 'f' AND %s%s ORDER BY 1, 2, 3, k.place",
                   from, to);
}

static gboolean estimate_rows(Db *db, const char *schema, const char *name, guint64 *rows,
                              GError **error)
{
    g_autofree char *table = sql_format(db->dialect, "%T", schema, name);
    return db_count(
        db, rows, error,
        "SELECT CAST(reltuples AS bigint) FROM pg_class WHERE oid = CAST(%L AS regclass)", table);
}

/* ---- Types and values ---- */

static char *declare(const Column *column)
{
    return column->type == COLUMN_TEXT ? g_strdup(column->collation) : NULL;
}

static char *cast(Dialect dialect, const Column *column, const char *expression)
{
    g_autofree char *type = type_declare(dialect, column);
    /* A recursive query also wants its two halves to agree on the collation. */
    return sql_format(dialect, "CAST(%s AS %s)%s", expression, type,
                      strcmp(type, "TEXT") == 0 ? " COLLATE \"default\"" : "");
}

static const char *read_format(ColumnType type)
{
    if (type == COLUMN_FLOAT)
        return "CAST(CAST(%s AS DOUBLE PRECISION) AS text)";
    return type == COLUMN_DATETIME ? "CAST(CAST(%s AS TIMESTAMP) AS text)" : "CAST(%s AS text)";
}

static char *collate(const char *collation, const char *expression)
{
    return g_strdup_printf("CAST(%s AS %s)", expression, collation != NULL ? collation : "text");
}

static guint collation_ignores(const char *collation)
{
    return strcmp(collation, "citext") == 0 ? IGNORES_CASE : 0;
}

/* ---- Views and scripts ---- */

static const char *replace_view(Dialect dialect)
{
    return dialect.version >= 150000
               ? "CREATE OR REPLACE VIEW %T WITH (security_invoker = true) AS\n%s"
               : "CREATE OR REPLACE VIEW %T AS\n%s";
}

static char *script_loop(Dialect dialect, const char *round, const char *condition)
{
    g_autofree char *block =
        g_strdup_printf("BEGIN LOOP\n%sEXIT WHEN NOT (%s);\nEND LOOP; END", round, condition);
    return sql_format(dialect, "DO %L;\n", block);
}

const Server SERVER_POSTGRESQL = {
    .name = "postgresql",
    .products = {"PostgreSQL"},
    .usual = {.product = "PostgreSQL", .version = 150000},
    .capabilities = capabilities,

    .odbc_settings = ODBC_SETTINGS,

    .start = start,
    .current_schema = "SELECT current_schema()",
    .use_schema = "SET search_path = %I, public",
    .begin_snapshot = begin_snapshot,
    .cancel = "SELECT pg_cancel_backend(%u)",
    .read_load = "SELECT 1, COUNT(*) FROM pg_stat_activity WHERE datname IS NOT NULL"
                 " AND (state = 'active' OR lower(%L) = 'threads_connected')"
                 " HAVING lower(%L) IN ('threads_running', 'threads_connected')",
    .read_lag = read_lag,

    .try_lock = "SELECT CAST(pg_try_advisory_lock(hashtext(%L)) AS int)",
    .try_transaction_lock = "SELECT CAST(pg_try_advisory_xact_lock(hashtext(%L)) AS int)",
    .grant_hints = GRANT_HINTS,

    .list_schemas = "SELECT nspname FROM pg_namespace",
    .list_tables = list_tables,
    .read_columns = read_columns,
    .read_view = read_view,
    .list_indexes = list_indexes,
    .list_foreign_keys = list_foreign_keys,
    .estimate_rows = estimate_rows,

    .temporary_schema = "pg_temp",
    .float_constant = "CAST(%s AS REAL)",

    .declare = declare,
    .cast = cast,
    .read_format = read_format,

    .collate = collate,
    .collation_ignores = collation_ignores,

    .ratio = "(CAST(%s AS DOUBLE PRECISION) / NULLIF(%s, 0))",
    .round = "ROUND(CAST(%s AS NUMERIC), %u)",
    .from_unix = "CAST(to_timestamp(%s) AS TIMESTAMP)",
    .valid_moment = "CASE WHEN isfinite(%s) THEN %s END",
    .formulas[FORMULA_TEXT] = "CAST({text} AS text)",
    .formulas[FORMULA_NUMBER] =
        "CASE WHEN {a} ~ " DECIMAL_PATTERN " THEN CAST({a} AS DOUBLE PRECISION) END",
    .formulas[FORMULA_DATE] = "CASE WHEN {a} ~ " MOMENT_PATTERN " THEN CAST({a} AS TIMESTAMP) END",
    .formulas[FORMULA_JSON] = "(jsonb_path_query_first(CAST({a} AS jsonb),"
                              " CAST('strict ' || {text} AS jsonpath), '{}', TRUE) #>> '{}')",
    .formulas[FORMULA_DOMAIN] = "LOWER(substring({a} FROM '@(.*)$'))",
    .formulas[FORMULA_BEFORE] = "split_part({a}, {text}, 1)",
    .formulas[FORMULA_CONTAINS] =
        "CASE WHEN strpos(LOWER({a}), LOWER({text})) > 0 THEN 1 ELSE 0 END",
    .formulas[FORMULA_HAS_MEMBER] =
        "CASE WHEN {text} = ANY (string_to_array({a}, ',')) THEN 1 ELSE 0 END",
    .formulas[FORMULA_WEEKDAY] = "CASE EXTRACT(DOW FROM {a})" DAY_NAMES,
    .formulas[FORMULA_HOUR] = "CAST(EXTRACT(HOUR FROM CAST({a} AS TIMESTAMP)) AS INTEGER)",
    .formulas[FORMULA_MONTH] = "CAST(EXTRACT(MONTH FROM {a}) AS INTEGER)",
    .formulas[FORMULA_RATIO] = "CAST(ROUND(CAST({a} AS NUMERIC) / NULLIF(CAST({b} AS NUMERIC), 0), "
                               "4) AS DOUBLE PRECISION)",
    .formulas[FORMULA_DIFFERENCE] =
        "CAST(ROUND(CAST({a} AS NUMERIC) - CAST({b} AS NUMERIC), 4) AS DOUBLE PRECISION)",

    .mark_loaded = "COMMENT ON TABLE %s IS %L",
    .analyze_temporary = "ANALYZE %s",
    .replace_view = replace_view,
    .list_dependents = "SELECT relname FROM pg_depend JOIN pg_rewrite r ON r.oid = objid"
                       " JOIN pg_class c ON c.oid = ev_class WHERE refobjid = to_regclass(%L)",

    .nulls_last = " NULLS LAST",
    .hashes_exists = TRUE,
    .strict_recursion = TRUE,

    .script_start = "SET client_encoding = 'UTF8';\nSET standard_conforming_strings = on;\n\n",
    .script_loop = script_loop,
};
