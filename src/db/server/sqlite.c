/* SQLite. */
#include <string.h>

#include "base/names.h"
#include "db/server/catalog_columns.h"
#include "db/server/server.h"
#include "db/server/variables.h"
#include "db/types.h"

static guint capabilities(Dialect dialect)
{
    return CAPABILITY_TRANSACTIONAL_DDL | CAPABILITY_PRIVATE_CATALOG | CAPABILITY_REOPEN_TEMPORARY |
           CAPABILITY_FOUR_BYTE_NAMES | CAPABILITY_INDEX_LONG_TEXT | CAPABILITY_UNLIMITED_ROWS |
           CAPABILITY_UNSORTED_GROUPS | CAPABILITY_JSON_IN_TEXT | CAPABILITY_EXPRESSION_INDEXES |
           CAPABILITY_HASH_JOINS | (dialect.version >= 33400 ? CAPABILITY_RECURSION : 0U);
}

/* ---- The session ---- */

static const OdbcSetting ODBC_SETTINGS[] = {
    {"BigInt", "1"}, {"StepAPI", "1"}, {"Timeout", "30000"}, {NULL, NULL}};

enum { SQLITE_READONLY = 8, SQLITE_NOTADB = 26 };

static ErrorCode error_code(guint number)
{
    if (number == SQLITE_NOTADB)
        return ERROR_INPUT;
    return number == SQLITE_READONLY ? ERROR_ACCESS : ERROR_FAILED;
}

static Refusal refusal(guint number)
{
    return number == SQLITE_READONLY ? REFUSAL_READ_ONLY : REFUSAL_OTHER;
}

static gboolean start(Db *db, GError **error)
{
    /* Reading the catalog finds out early if the file is no database. */
    g_autoptr(GPtrArray) rows =
        db_rows(db, error, "SELECT sqlite_version(), COUNT(*) FROM sqlite_master");
    if (rows != NULL)
        db->dialect.version = variable_parse_version(db_cell(rows, 0, 0));
    db->dialect.folds_names = TRUE;
    return rows != NULL;
}

static gboolean begin_snapshot(Db *db, GError **error)
{
    return db_run(db, error, "BEGIN");
}

/* ---- The catalog ---- */

static GPtrArray *list_tables(Db *db, const char *schema G_GNUC_UNUSED, const char *only,
                              GError **error)
{
    g_autofree char *named =
        sql_format(db->dialect, only != NULL ? "name COLLATE NOCASE = %L AND " : "", only);
    return db_rows(db, error,
                   "SELECT name, type = 'view', instr(sql, %L) > 0 FROM sqlite_master"
                   " WHERE %stype IN ('table', 'view') AND substr(name, 1, 7) <> 'sqlite_'",
                   "/* " CATALOG_LOADED_MARK " */", named);
}

/* The catalog has no index, but the pragma finds a name by hashing. */
static gboolean has_table(Db *db, const char *name, gboolean *exists)
{
    g_autoptr(GPtrArray) rows =
        db_rows(db, NULL, "SELECT 1 FROM pragma_table_info(%L, 'main') LIMIT 1", name);
    *exists = rows != NULL && rows->len > 0;
    return rows != NULL;
}

/* SQLite types values, not columns. The declared type decides where it is a known one; otherwise,
 * and for dates, which may be kept as numbers, the first value does. */
static ColumnType column_type(const char *declared, const char *first_value)
{
    static const struct {
        const char *word;
        ColumnType type;
    } words[] = {
        {"INT", COLUMN_INTEGER}, {"BOOL", COLUMN_INTEGER},       {"CHAR", COLUMN_TEXT},
        {"CLOB", COLUMN_TEXT},   {"TEXT", COLUMN_TEXT},          {"BLOB", COLUMN_OPAQUE},
        {"REAL", COLUMN_DOUBLE}, {"FLOA", COLUMN_DOUBLE},        {"DOUB", COLUMN_DOUBLE},
        {"DEC", COLUMN_DECIMAL}, {"NUMERIC", COLUMN_DECIMAL},    {"DATETIME", COLUMN_DATETIME},
        {"DATE", COLUMN_DATE},   {"TIMESTAMP", COLUMN_DATETIME},
    };
    Column column = {.type = COLUMN_UNKNOWN};
    for (gsize i = 0; i < G_N_ELEMENTS(words) && column.type == COLUMN_UNKNOWN; i++) {
        if (strstr(declared, words[i].word) != NULL)
            column.type = words[i].type;
    }
    if (first_value == NULL || column.type == COLUMN_TEXT)
        return column.type;
    if (strcmp(first_value, "blob") == 0)
        return COLUMN_OPAQUE;
    if (strcmp(first_value, "text") == 0)
        return column_kind(&column) == KIND_DATE ? column.type : COLUMN_TEXT;
    return column_kind(&column) == KIND_NUMBER ? column.type : COLUMN_DECIMAL;
}

/* No pragma tells a column's collation, but a compound query takes it from its first branch. */
static gboolean probe_column(Db *db, const Table *table, const char *declared, Column *column,
                             GError **error)
{
    g_autoptr(GPtrArray) rows =
        db_rows(db, error,
                "SELECT (SELECT typeof(%I) FROM %I WHERE %I IS NOT NULL LIMIT 1), x = 'A', x = 'a '"
                " FROM (SELECT %I AS x FROM %I WHERE 0 UNION SELECT 'a' LIMIT 1)",
                column->name, table->name, column->name, column->name, table->name);
    if (rows == NULL)
        return FALSE;
    column->type = column_type(declared, db_cell(rows, 0, 0));
    column->verbatim = column_kind(column) == KIND_DATE;
    if (db_cell_count(rows, 0, 1) != 0)
        column_collate(column, g_intern_static_string("NOCASE"));
    else if (db_cell_count(rows, 0, 2) != 0)
        column_collate(column, g_intern_static_string("RTRIM"));
    return TRUE;
}

static gboolean read_columns(Db *db, Table *table, GError **error)
{
    g_autoptr(GPtrArray) rows =
        db_rows(db, error,
                "SELECT name, upper(type), NOT \"notnull\" AND NOT pk"
                " FROM pragma_table_xinfo(%L) WHERE hidden <> 1 ORDER BY cid",
                table->name);
    for (guint i = 0; rows != NULL && i < rows->len; i++) {
        Column column = {.name = g_intern_string(db_cell(rows, i, CELL_NAME)),
                         .nullable = db_cell_count(rows, i, CELL_NULLABLE) != 0};
        if (!probe_column(db, table, db_cell(rows, i, CELL_TYPE), &column, error))
            return FALSE;
        g_array_append_val(table->columns, column);
    }
    return rows != NULL;
}

static GPtrArray *read_view(Db *db, const char *schema G_GNUC_UNUSED, const char *name,
                            GError **error)
{
    return db_rows(db, error,
                   "SELECT sql FROM sqlite_master WHERE type = 'view' AND name = %L"
                   " ORDER BY rowid DESC LIMIT 1", /* it is usually among the newest */
                   name);
}

/* An INTEGER PRIMARY KEY is in no index list. */
static GPtrArray *list_indexes(Db *db, const Table *table, GError **error)
{
    return db_rows(db, error,
                   "SELECT * FROM (SELECT 'PRIMARY', 1, 1, name, pk FROM pragma_table_info(%L)"
                   " WHERE pk > 0 UNION ALL SELECT l.name, l.\"unique\", 0, i.name, i.seqno"
                   " FROM pragma_index_list(%L) l, pragma_index_info(l.name) i"
                   " WHERE l.origin <> 'pk' AND NOT l.partial) ORDER BY 1, 5",
                   table->name, table->name);
}

static GPtrArray *list_foreign_keys(Db *db, const char *schema G_GNUC_UNUSED,
                                    gboolean across G_GNUC_UNUSED, GError **error)
{
    return db_rows(db, error,
                   "SELECT NULL, m.name, k.id, NULL, k.\"table\", k.\"from\", k.\"to\""
                   " FROM sqlite_master m, pragma_foreign_key_list(m.name) k"
                   " WHERE m.type = 'table' ORDER BY m.name, k.id, k.seq");
}

/* ---- Types and values ---- */

/* SQLite's shell drops a carriage return that ends a line of a script, even in a string. */
static gboolean add_odd_string(GString *sql, const char *value)
{
    if (strstr(value, "\r\n") == NULL)
        return FALSE;
    g_autoptr(GString) guarded = g_string_new(value);
    g_string_replace(guarded, "\r", "\r.", 0);
    g_autofree char *quoted = name_quoted(guarded->str, '\'');
    g_string_append_printf(sql, "replace(%s, char(13, 46), char(13))", quoted);
    return TRUE;
}

static char *declare(const Column *column)
{
    if (column->type == COLUMN_TEXT && column->collation != NULL)
        return g_strconcat("TEXT COLLATE ", column->collation, NULL);
    return column->type == COLUMN_INTEGER ? g_strdup("INTEGER") : NULL;
}

/* The driver would print a real with too few digits. */
static const char *read_format(ColumnType type)
{
    return type == COLUMN_DECIMAL || type == COLUMN_DOUBLE ? "NULLIF(quote(%s), 'NULL')" : "%s";
}

static char *collate(const char *collation, const char *expression)
{
    return g_strconcat(expression, " COLLATE ", collation != NULL ? collation : "BINARY", NULL);
}

static guint collation_ignores(const char *collation)
{
    if (strcmp(collation, "NOCASE") == 0)
        return IGNORES_CASE;
    return strcmp(collation, "RTRIM") == 0 ? IGNORES_PADDING : 0;
}

/* ---- Scripts ---- */

/* Only a trigger can loop, and it may not name the schema of what it changes. */
static char *script_loop(Dialect dialect, const char *round, const char *condition)
{
    g_autoptr(GRegex) schema =
        g_regex_new("^(INSERT INTO|DELETE FROM) \"temp\"\\.", G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *body = g_regex_replace(schema, round, -1, 0, "\\1 ", 0, NULL);
    return sql_format(
        dialect,
        "PRAGMA recursive_triggers = ON;\n"
        "CREATE TEMPORARY TABLE hornview_rounds (one INTEGER);\n"
        "CREATE TEMPORARY TRIGGER hornview_round AFTER INSERT ON hornview_rounds BEGIN\n%s"
        "INSERT INTO hornview_rounds SELECT 1 WHERE %s;\nEND;\n"
        "INSERT INTO hornview_rounds VALUES (1);\nDROP TABLE hornview_rounds;\n",
        body, condition);
}

/* Every date gets this one spelling, in which text sorts as time does. */
#define AS_MOMENT(arguments) "strftime('%%Y-%%m-%%d %%H:%%M:%%f', " arguments ")"

const Server SERVER_SQLITE = {
    .name = "sqlite",
    .products = {"SQLite"},
    .usual = {.product = "SQLite", .version = 34000},
    .capabilities = capabilities,

    .odbc_settings = ODBC_SETTINGS,
    .odbc_ssl_mode = SSL_VERIFY_IDENTITY, /* no network lies between */
    .error_code = error_code,
    .refusal = refusal,

    .start = start,
    .begin = "BEGIN IMMEDIATE", /* which locks the whole file */
    .begin_snapshot = begin_snapshot,

    .list_tables = list_tables,
    .lists_any_spelling = TRUE,
    .has_table = has_table,
    .read_columns = read_columns,
    .read_view = read_view,
    .list_indexes = list_indexes,
    .list_foreign_keys = list_foreign_keys,

    .folds_only_ascii = TRUE,
    .temporary_schema = "temp",
    .moment = AS_MOMENT("%L"),
    .now = AS_MOMENT("'now'"),

    .add_odd_string = add_odd_string,
    .declare = declare,
    .cast = type_comparable,
    .fractions_are_doubles = TRUE,
    .read_format = read_format,

    .collate = collate,
    .collation_ignores = collation_ignores,

    .same = "%s IS %s",
    .days_between = "(julianday(date(%s)) - julianday(date(%s)))",
    .start_of_day = AS_MOMENT("%s, 'start of day'"),
    .from_unix = AS_MOMENT("%s, 'unixepoch'"),
    .valid_moment = AS_MOMENT("%s"),
    .formulas[FORMULA_NUMBER] = "CASE WHEN {a} NOT GLOB '*[^-+. 0-9]*' AND length({a}) <= 62"
                                " AND CAST({a} AS REAL) = {a} THEN CAST({a} AS REAL) END",
    .formulas[FORMULA_DATE] = "CASE WHEN date(substr({a}, 1, 10), '+0 days') = substr({a}, 1, 10)"
                              " THEN strftime('%Y-%m-%d %H:%M:%f', {a}) END",
    .formulas[FORMULA_JSON] =
        "CASE WHEN json_valid({a}) THEN CASE json_type({a}, {text}) WHEN 'true' THEN 'true'"
        " WHEN 'false' THEN 'false' ELSE CAST(json_extract({a}, {text}) AS TEXT) END END",
    .formulas[FORMULA_BEFORE] = "substr({a}, 1, instr({a} || {text}, {text}) - 1)",
    .formulas[FORMULA_HAS_MEMBER] =
        "CASE WHEN instr(',' || {a} || ',', ',' || {text} || ',') > 0 THEN 1 ELSE 0 END",
    .formulas[FORMULA_WEEKDAY] = "CASE strftime('%w', {a}) + 0" DAY_NAMES,
    .formulas[FORMULA_HOUR] = "(strftime('%H', {a}) + 0)",
    .formulas[FORMULA_MONTH] = "(strftime('%m', {a}) + 0)",
    .json_keys_as_spelled = TRUE,

    .create_loaded = "CREATE TABLE %s (%s /* %s */)",
    .empty_table = "DELETE FROM %s",

    .indexes_copies = TRUE,
    .script_loop = script_loop,
};
