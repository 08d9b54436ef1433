#include "db/server/catalog_columns.h"

#include <string.h>

#include "base/error.h"
#include "db/types.h"

/* The cells that each dialect's query returns for a column. */
enum { CELL_NAME, CELL_TYPE, CELL_NULLABLE, CELL_WIDTH, CELL_SCALE, CELL_COLLATION };
enum { CELL_UNSIGNED = CELL_COLLATION + 1, CELL_INVISIBLE }; /* MySQL's alone */

typedef struct {
    const char *names; /* each between spaces */
    ColumnType type;
    guint width; /* 0 takes the catalog's */
} TypeRule;

/* An integer's width is the number of digits that always fit, as type_declare() counts them. */
static const TypeRule MYSQL_TYPES[] = {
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

static const TypeRule POSTGRESQL_TYPES[] = {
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

static Column describe(const GPtrArray *rows, guint row, const TypeRule *rule)
{
    g_autofree char *word = g_strdup_printf(" %s ", db_cell(rows, row, CELL_TYPE));
    while (rule->names != NULL && strstr(rule->names, word) == NULL)
        rule++;
    const guint64 width = db_cell_count(rows, row, CELL_WIDTH);
    return (Column){
        .name = g_intern_string(db_cell(rows, row, CELL_NAME)),
        .type = rule->type,
        .width = rule->width > 0 ? rule->width : (guint)(width < G_MAXUINT16 ? width : 0),
        .scale = (guint)db_cell_count(rows, row, CELL_SCALE),
        .nullable = db_cell_count(rows, row, CELL_NULLABLE) != 0,
        .collation = g_intern_string(db_cell(rows, row, CELL_COLLATION)),
        .holds_json = strstr(" json jsonb ", word) != NULL,
    };
}

static gboolean read_mysql(Db *db, Table *table, GError **error)
{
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
        Column column = describe(rows, i, MYSQL_TYPES);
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
            column_collate(&column, g_intern_static_string("utf8mb4_bin"));
        column.invisible = db_cell_count(rows, i, CELL_INVISIBLE) != 0;
        if (column.invisible && strcmp(column.name, "my_row_id") == 0)
            table->generated_key = column;
        else if (!column.invisible || !g_str_has_prefix(column.name, ROW_KEY_NAME))
            g_array_append_val(table->columns, column);
    }
    return rows != NULL;
}

static gboolean read_postgresql(Db *db, Table *table, GError **error)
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
        Column column = describe(rows, i, POSTGRESQL_TYPES);
        const char *type = db_cell(rows, i, CELL_TYPE);
        column.converted = column.type == COLUMN_TEXT && column.collation == NULL &&
                           strcmp(type, "text") != 0 && strcmp(type, "varchar") != 0;
        g_array_append_val(table->columns, column);
    }
    return rows != NULL;
}

/* SQLite types values, not columns. The declared type decides where it is a known one; otherwise,
 * and for dates, which may be kept as numbers, the first value does. */
static ColumnType sqlite_type(const char *declared, const char *first_value)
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
static gboolean probe_sqlite(Db *db, const Table *table, const char *declared, Column *column,
                             GError **error)
{
    g_autoptr(GPtrArray) rows =
        db_rows(db, error,
                "SELECT (SELECT typeof(%I) FROM %I WHERE %I IS NOT NULL LIMIT 1), x = 'A', x = 'a '"
                " FROM (SELECT %I AS x FROM %I WHERE 0 UNION SELECT 'a' LIMIT 1)",
                column->name, table->name, column->name, column->name, table->name);
    if (rows == NULL)
        return FALSE;
    column->type = sqlite_type(declared, db_cell(rows, 0, 0));
    column->verbatim = column_kind(column) == KIND_DATE;
    if (db_cell_count(rows, 0, 1) != 0)
        column_collate(column, g_intern_static_string("NOCASE"));
    else if (db_cell_count(rows, 0, 2) != 0)
        column_collate(column, g_intern_static_string("RTRIM"));
    return TRUE;
}

static gboolean read_sqlite(Db *db, Table *table, GError **error)
{
    g_autoptr(GPtrArray) rows =
        db_rows(db, error,
                "SELECT name, upper(type), NOT \"notnull\" AND NOT pk"
                " FROM pragma_table_xinfo(%L) WHERE hidden <> 1 ORDER BY cid",
                table->name);
    for (guint i = 0; rows != NULL && i < rows->len; i++) {
        Column column = {.name = g_intern_string(db_cell(rows, i, CELL_NAME)),
                         .nullable = db_cell_count(rows, i, CELL_NULLABLE) != 0};
        if (!probe_sqlite(db, table, db_cell(rows, i, CELL_TYPE), &column, error))
            return FALSE;
        g_array_append_val(table->columns, column);
    }
    return rows != NULL;
}

gboolean catalog_read_columns(Db *db, Table *table, GError **error)
{
    if (db->dialect.flavor == FLAVOR_SQLITE)
        return read_sqlite(db, table, error);
    if (!(dialect_is_mysql(db->dialect) ? read_mysql : read_postgresql)(db, table, error))
        return FALSE;
    /* A view whose tables are gone lists no column; selecting from it makes the server say why. */
    return table->columns->len > 0 ||
           (db_run(db, error, "SELECT * FROM %T LIMIT 0", table->schema, table->name) &&
            fail(error, ERROR_INPUT, "%s has no columns", table->name));
}
