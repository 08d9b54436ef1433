#include "db/types.h"

#include <math.h>
#include <string.h>

#include "base/date.h"
#include "base/number.h"
#include "db/capability.h"

enum {
    INT_DIGITS = 9,
    BIGINT_DIGITS = 18,
    MYSQL_DECIMAL_DIGITS = 65,
    MYSQL_VARCHAR_LIMIT = 1024, /* longer text is declared LONGTEXT, to stay within the row size */
    MYSQL_KEY_PART_CHARACTERS = 191, /* 767 bytes, the limit of the oldest row format */
    MYSQL_KEY_CHARACTERS = 240,      /* 1,000 bytes, MyISAM's limit, less room for numbers */
};

/* A MySQL collation's name starts with that of its character set. */
static char *mysql_charset(const Column *column)
{
    return g_strndup(column->collation, strcspn(column->collation, "_"));
}

static char *declare_mysql_text(Dialect dialect, const Column *column)
{
    Sql sql = sql_new(dialect);
    if (column->width == 0 || column->width > MYSQL_VARCHAR_LIMIT)
        sql_add(&sql, "LONGTEXT");
    else
        sql_add(&sql, "VARCHAR(%u)", column->width);
    if (column->collation != NULL) {
        g_autofree char *charset = mysql_charset(column);
        sql_add(&sql, " CHARACTER SET %s COLLATE %s", charset, column->collation);
    }
    return sql_steal(&sql);
}

static char *declare_text(Dialect dialect, const Column *column)
{
    if (dialect_is_mysql(dialect))
        return declare_mysql_text(dialect, column);
    if (column->collation == NULL)
        return g_strdup("TEXT");
    return g_strconcat(dialect.flavor == FLAVOR_SQLITE ? "TEXT COLLATE " : "", column->collation,
                       NULL);
}

static char *declare_exact(Dialect dialect, const Column *column)
{
    const gboolean whole = column->type == COLUMN_INTEGER;
    if (whole &&
        (dialect.flavor == FLAVOR_SQLITE || (column->width > 0 && column->width <= INT_DIGITS)))
        return g_strdup("INTEGER");
    if (whole && column->width > 0 && column->width <= BIGINT_DIGITS)
        return g_strdup("BIGINT");
    if (!dialect_is_mysql(dialect))
        return g_strdup("NUMERIC");
    /* MySQL 5.7 finds no such number above 2^63 in an index if it is asked for as a DECIMAL. */
    if (whole && column->is_unsigned)
        return g_strdup("BIGINT UNSIGNED");
    const guint digits = column->width == 0 ? MYSQL_DECIMAL_DIGITS : column->width + column->scale;
    return g_strdup_printf("DECIMAL(%u,%u)", MIN(digits, MYSQL_DECIMAL_DIGITS), column->scale);
}

char *type_declare(Dialect dialect, const Column *column)
{
    const gboolean mysql = dialect_is_mysql(dialect);
    switch (column->type) {
    case COLUMN_BINARY:
        return mysql ? g_strdup_printf("VARBINARY(%u)", column->width) : g_strdup("BLOB");
    case COLUMN_INTEGER:
    case COLUMN_DECIMAL:
        return declare_exact(dialect, column);
    case COLUMN_FLOAT:
        return g_strdup(mysql ? "FLOAT" : "REAL");
    case COLUMN_DOUBLE:
        return g_strdup("DOUBLE PRECISION");
    case COLUMN_DATE:
        return g_strdup("DATE");
    case COLUMN_DATETIME:
        return mysql ? g_strdup_printf("DATETIME(%u)", column->scale) : g_strdup("TIMESTAMP");
    case COLUMN_TIME:
        return mysql ? g_strdup_printf("TIME(%u)", column->scale) : g_strdup("TIME");
    default:
        return declare_text(dialect, column);
    }
}

#define ROW_KEY ", " ROW_KEY_NAME " BIGINT UNSIGNED NOT NULL AUTO_INCREMENT INVISIBLE PRIMARY KEY"

/* MySQL gets the key under any settings, for stored steps and exported scripts outlive those. */
const char *type_row_key(Dialect dialect)
{
    if (!dialect_is_mysql(dialect))
        return "";
    return dialect.forces_keys ? ROW_KEY : " /*!80023" ROW_KEY " */";
}

static gboolean has_column(const Column *columns, guint n_columns, const char *name)
{
    for (guint i = 0; i < n_columns; i++) {
        if (g_ascii_strcasecmp(columns[i].name, name) == 0)
            return TRUE;
    }
    return FALSE;
}

char *type_row_key_beside(Dialect dialect, const Column *columns, guint n_columns)
{
    g_autoptr(GString) name = g_string_new(ROW_KEY_NAME);
    while (has_column(columns, n_columns, name->str))
        g_string_append_c(name, '_');
    GString *key = g_string_new(type_row_key(dialect));
    g_string_replace(key, ROW_KEY_NAME, name->str, 1);
    return g_string_free(key, FALSE);
}

static gboolean is_string(const Column *column)
{
    return !column_is_ordered(column) && column->type != COLUMN_TIME;
}

char *type_index_list(Dialect dialect, const Column *const *columns, guint n_columns)
{
    guint n_strings = 0;
    for (guint i = 0; i < n_columns; i++)
        n_strings += (guint)is_string(columns[i]);
    const guint share = MYSQL_KEY_CHARACTERS / MAX(n_strings, 1);
    const guint prefix = MIN(share, MYSQL_KEY_PART_CHARACTERS);

    g_auto(Sql) list = sql_new(dialect);
    for (guint i = 0; i < n_columns; i++) {
        const Column *column = columns[i];
        sql_item(&list, ", ", "%I", column->name);
        if (dialect_is_mysql(dialect) && is_string(column) &&
            (column->width == 0 || column->width > prefix))
            sql_add(&list, "(%u)", prefix);
    }
    return g_strconcat("(", list.text->str, ")", NULL);
}

static char *collate(Dialect dialect, const Column *column, const char *expression)
{
    if (dialect.flavor == FLAVOR_POSTGRESQL)
        return sql_format(dialect, "CAST(%s AS %s)", expression,
                          column->collation != NULL ? column->collation : "text");
    if (dialect.flavor == FLAVOR_SQLITE)
        return sql_format(dialect, "%s COLLATE %s", expression,
                          column->collation != NULL ? column->collation : "BINARY");
    if (column->collation == NULL)
        return g_strdup(expression);
    g_autofree char *charset = mysql_charset(column);
    return sql_format(dialect, "CONVERT(%s USING %s) COLLATE %s", expression, charset,
                      column->collation);
}

char *type_comparable(Dialect dialect, const Column *column, const char *expression)
{
    if (!column->converted)
        return g_strdup(expression);
    return column->type == COLUMN_TEXT ? collate(dialect, column, expression)
                                       : sql_format(dialect, "(%s + 0)", expression);
}

void type_open_document(Dialect dialect, Column *column)
{
    if (!column->holds_json)
        return;
    column->type = COLUMN_TEXT;
    column->collation = dialect_byte_collation(dialect);
    column->converted = TRUE;
}

/* On SQLite every date gets this one spelling, in which text sorts as time does. */
#define SQLITE_MOMENT "'%%Y-%%m-%%d %%H:%%M:%%f'"

/* As seconds, 10^11 would be in the year 5138, and as milliseconds it is in 1973. */
static char *from_unix(Dialect dialect, const char *stored)
{
    g_autofree char *seconds =
        sql_format(dialect,
                   "CASE WHEN %s BETWEEN 1 AND 99999999999 THEN %s"
                   " WHEN %s BETWEEN 1 AND 99999999999999 THEN %s / 1000.0 END",
                   stored, stored, stored, stored);
    if (dialect_is_mysql(dialect))
        return sql_format(dialect, "FROM_UNIXTIME(%s)", seconds);
    return sql_format(dialect,
                      dialect.flavor == FLAVOR_SQLITE ? "strftime(" SQLITE_MOMENT
                                                        ", %s, 'unixepoch')"
                                                      : "CAST(to_timestamp(%s) AS TIMESTAMP)",
                      seconds);
}

/* `moment` is NULL for now. */
static char *fixed_moment(Dialect dialect, const char *moment)
{
    if (dialect.flavor == FLAVOR_SQLITE)
        return sql_format(dialect, "strftime(" SQLITE_MOMENT ", %L)",
                          moment != NULL ? moment : "now");
    if (moment == NULL)
        return g_strdup("LOCALTIMESTAMP(6)");
    return sql_format(dialect, "CAST(%L AS %s(6))", moment,
                      dialect_is_mysql(dialect) ? "DATETIME" : "TIMESTAMP");
}

static char *moment_of(Dialect dialect, const Column *column, const char *stored)
{
    if (column->date_source == DATES_FROM_UNIX)
        return from_unix(dialect, stored);
    if (column->date_source == DATES_FIXED)
        return fixed_moment(dialect, column->moment);
    if (column->date_source == DATES_AS_STORED)
        return g_strdup(stored);
    if (dialect.flavor == FLAVOR_SQLITE)
        return sql_format(dialect, "strftime(" SQLITE_MOMENT ", %s)", stored);
    return sql_format(dialect,
                      dialect_is_mysql(dialect) ? "CASE WHEN DAYOFMONTH(%s) > 0 THEN %s END"
                                                : "CASE WHEN isfinite(%s) THEN %s END",
                      stored, stored);
}

char *type_as_date(Dialect dialect, const Column *column, const char *stored)
{
    g_autofree char *moment = moment_of(dialect, column, stored);
    if (!column->drops_time)
        return g_steal_pointer(&moment);
    return sql_format(dialect,
                      dialect.flavor == FLAVOR_SQLITE ? "strftime(" SQLITE_MOMENT
                                                        ", %s, 'start of day')"
                                                      : "CAST(%s AS DATE)",
                      moment);
}

static char *cast_mysql(Dialect dialect, const Column *column, const char *expression)
{
    switch (column->type) {
    case COLUMN_TEXT: {
        g_autofree char *wide = sql_format(dialect, "CAST(%s AS CHAR(%u))", expression,
                                           column->width > 0 ? column->width : G_MAXUINT16);
        return collate(dialect, column, wide);
    }
    case COLUMN_INTEGER:
    case COLUMN_DECIMAL: {
        Column decimal = *column;
        decimal.type = COLUMN_DECIMAL;
        decimal.width += column->type == COLUMN_INTEGER && column->width > 0;
        g_autofree char *type = declare_exact(dialect, &decimal);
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

char *type_cast(Dialect dialect, const Column *column, const char *expression)
{
    if (dialect_is_mysql(dialect))
        return cast_mysql(dialect, column, expression);
    if (dialect.flavor == FLAVOR_SQLITE)
        return type_comparable(dialect, column, expression);
    g_autofree char *type = type_declare(dialect, column);
    /* A recursive query also wants its two halves to agree on the collation. */
    return sql_format(dialect, "CAST(%s AS %s)%s", expression, type,
                      strcmp(type, "TEXT") == 0 ? " COLLATE \"default\"" : "");
}

static char *float_constant(Dialect dialect, const Column *column, const char *constant)
{
    g_autofree char *stored = column_stored_value(column, constant);
    if (strcmp(stored, constant) == 0)
        return g_steal_pointer(&stored);
    if (dialect.flavor == FLAVOR_POSTGRESQL)
        return sql_format(dialect, "CAST(%s AS REAL)", constant);
    return g_strconcat(stored, "e0", NULL);
}

char *type_constant(Dialect dialect, const Column *column, const char *constant)
{
    g_autofree char *number = NULL;
    if (constant != NULL && column_kind(column) == KIND_NUMBER)
        number = number_canonical(constant);
    if (number != NULL && column->type == COLUMN_FLOAT)
        return float_constant(dialect, column, number);
    /* MySQL reads a number without an exponent as a DECIMAL, which has only so many digits. */
    if (number != NULL && column->type == COLUMN_DOUBLE && strlen(number) > BIGINT_DIGITS)
        return g_strconcat(number, "e0", NULL);
    if (number != NULL)
        return g_steal_pointer(&number);
    /* MySQL does not always take a string for a time when it compares the two. */
    if (constant != NULL && column->type == COLUMN_TIME && dialect_is_mysql(dialect))
        return sql_format(dialect, "CAST(%L AS TIME(6))", constant);
    if (constant != NULL && column->date_source != DATES_AS_STORED &&
        dialect.flavor == FLAVOR_SQLITE)
        return fixed_moment(dialect, constant);
    if (constant != NULL && column->type == COLUMN_BINARY)
        return sql_format(dialect, "X%L", constant);
    return sql_format(dialect, "%L", constant);
}

static gboolean is_plain_number(const char *text)
{
    const char *digits = text + (*text == '-');
    const gsize whole = strspn(digits, "0123456789");
    return whole > 0 && (digits[whole] == '\0' ||
                         (digits[whole] == '.' &&
                          digits[whole + 1 + strspn(digits + whole + 1, "0123456789")] == '\0'));
}

void type_add_constant(Sql *sql, const Column *column, const char *constant)
{
    const gboolean exact = column->type == COLUMN_INTEGER ||
                           (column->type == COLUMN_DECIMAL && sql->dialect.flavor != FLAVOR_SQLITE);
    if (constant == NULL || column->type == COLUMN_TEXT || column_kind(column) == KIND_DATE) {
        sql_add(sql, "%L", constant);
        return;
    }
    g_autofree char *spelled =
        exact && is_plain_number(constant) ? NULL : type_constant(sql->dialect, column, constant);
    g_string_append(sql->text, spelled != NULL ? spelled : constant);
}

char *type_same(Dialect dialect, const char *a, const char *b)
{
    /* PostgreSQL's IS NOT DISTINCT FROM cannot use an index. */
    if (dialect.flavor == FLAVOR_POSTGRESQL)
        return sql_format(dialect, "(%s = %s OR %s IS NULL AND %s IS NULL)", a, b, a, b);
    return sql_format(dialect, "%s %s %s", a, dialect_is_mysql(dialect) ? "<=>" : "IS", b);
}

char *type_days_between(Dialect dialect, const char *from, const char *to)
{
    if (dialect_is_mysql(dialect))
        return sql_format(dialect, "DATEDIFF(%s, %s)", to, from);
    return sql_format(dialect,
                      dialect.flavor == FLAVOR_SQLITE
                          ? "(julianday(date(%s)) - julianday(date(%s)))"
                          : "(CAST(%s AS DATE) - CAST(%s AS DATE))",
                      to, from);
}

char *type_ratio(Dialect dialect, const char *part, const char *whole)
{
    return sql_format(dialect,
                      dialect.flavor == FLAVOR_POSTGRESQL
                          ? "(CAST(%s AS DOUBLE PRECISION) / NULLIF(%s, 0))"
                          : "((%s + 0e0) / NULLIF(%s, 0))",
                      part, whole);
}

char *type_round(Dialect dialect, const char *expression, guint digits)
{
    return sql_format(dialect,
                      dialect.flavor == FLAVOR_POSTGRESQL ? "ROUND(CAST(%s AS NUMERIC), %u)"
                                                          : "ROUND(%s, %u)",
                      expression, digits);
}

static const char *read_format(Dialect dialect, const Column *column)
{
    if (column->type == COLUMN_BINARY)
        return "HEX(%s)";
    if (dialect_is_mysql(dialect))
        return column->type == COLUMN_FLOAT || column->type == COLUMN_DOUBLE ? "(%s + 0e0)" : "%s";
    if (dialect.flavor == FLAVOR_SQLITE) /* the driver would print a real with too few digits */
        return column->type == COLUMN_DECIMAL || column->type == COLUMN_DOUBLE
                   ? "NULLIF(quote(%s), 'NULL')"
                   : "%s";
    if (column->type == COLUMN_FLOAT)
        return "CAST(CAST(%s AS DOUBLE PRECISION) AS text)";
    return column->type == COLUMN_DATETIME ? "CAST(CAST(%s AS TIMESTAMP) AS text)"
                                           : "CAST(%s AS text)";
}

char *type_read(Dialect dialect, const Column *column, const char *expression)
{
    return sql_format(dialect, read_format(dialect, column), expression);
}

static gboolean ignores_trailing_spaces(const char *collation)
{
    return strstr(collation, "nopad") == NULL && strstr(collation, "_0900_") == NULL;
}

gboolean type_key_is_opaque(Dialect dialect, const Column *column)
{
    if (column->type != COLUMN_TEXT || column->collation == NULL)
        return FALSE;
    if (dialect_is_mysql(dialect))
        return !g_str_has_suffix(column->collation, "_bin");
    return strcmp(column->collation, "NOCASE") == 0 || strcmp(column->collation, "citext") == 0;
}

char *type_read_key(Dialect dialect, const Column *column, const char *expression)
{
    g_autofree char *read = type_read(dialect, column, expression);
    if (!type_key_is_opaque(dialect, column))
        return g_steal_pointer(&read);
    if (!dialect_is_mysql(dialect))
        return sql_format(dialect, "LOWER(%s)", read);
    /* The weight of a bare ENUM or SET is that of its number, so it is made text first. */
    return sql_format(dialect, "HEX(WEIGHT_STRING(%s(%s)))",
                      ignores_trailing_spaces(column->collation) ? "RTRIM" : "CONCAT", read);
}

char *type_read_spelling(Dialect dialect, const Column *column, const char *expression)
{
    const gboolean mysql = dialect_is_mysql(dialect);
    const Column bytes = {.type = COLUMN_TEXT, .collation = mysql ? "utf8mb4_bin" : NULL};
    g_autofree char *trimmed = sql_format(
        dialect, mysql && ignores_trailing_spaces(column->collation) ? "RTRIM(%s)" : "%s",
        expression);
    return collate(dialect, &bytes, trimmed);
}

/* MySQL converts the least of some converted texts a second time, but not the least of bytes. */
char *type_least_spelling(Dialect dialect, const Column *column, const char *expression)
{
    g_autofree char *spelling = type_read_spelling(dialect, column, expression);
    return sql_format(dialect,
                      dialect_is_mysql(dialect) ? "CONVERT(MIN(CAST(%s AS BINARY)) USING utf8mb4)"
                                                : "MIN(%s)",
                      spelling);
}

static char *canonical_text(Dialect dialect, const Column *column, const char *text)
{
    gsize length = strlen(text);
    if (column->collation != NULL && !type_key_is_opaque(dialect, column) &&
        (dialect_is_mysql(dialect) ? ignores_trailing_spaces(column->collation)
                                   : strcmp(column->collation, "RTRIM") == 0)) {
        while (length > 0 && text[length - 1] == ' ')
            length--;
    }
    return g_strndup(text, length);
}

static char *canonical_number(Dialect dialect, const Column *column, const char *text)
{
    g_autofree char *number = number_canonical(text);
    const gboolean approximate = column->type == COLUMN_FLOAT || column->type == COLUMN_DOUBLE ||
                                 (dialect.flavor == FLAVOR_SQLITE && strpbrk(text, ".eE") != NULL);
    if (number == NULL || !approximate)
        return g_steal_pointer(&number);
    const double value = g_ascii_strtod(text, NULL);
    return isfinite(value) ? number_from_double(value) : NULL;
}

char *type_canonical(Dialect dialect, const Column *column, const char *text)
{
    if (column_kind(column) == KIND_NUMBER)
        return canonical_number(dialect, column, text);
    if (column->type == COLUMN_TIME)
        return column_canonical_time(text);
    /* SQLite has no dates: it compares their stored text as it stands. */
    if (column_kind(column) == KIND_DATE &&
        (dialect.flavor != FLAVOR_SQLITE || column->date_source != DATES_AS_STORED))
        return date_canonical(text);
    return canonical_text(dialect, column, text);
}
