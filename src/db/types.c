#include "db/types.h"

#include <math.h>
#include <string.h>

#include "base/date.h"
#include "base/number.h"
#include "db/capability.h"
#include "db/server/server.h"

static const char *standard_type(const Column *column)
{
    static const char *const names[] = {
        [COLUMN_UNKNOWN] = "TEXT",
        [COLUMN_TEXT] = "TEXT",
        [COLUMN_BINARY] = "BLOB",
        [COLUMN_INTEGER] = "NUMERIC",
        [COLUMN_DECIMAL] = "NUMERIC",
        [COLUMN_FLOAT] = "REAL",
        [COLUMN_DOUBLE] = "DOUBLE PRECISION",
        [COLUMN_DATE] = "DATE",
        [COLUMN_DATETIME] = "TIMESTAMP",
        [COLUMN_TIME] = "TIME",
        [COLUMN_OPAQUE] = "TEXT",
    };
    if (type_fits_bigint(column))
        return column->width <= TYPE_INTEGER_DIGITS ? "INTEGER" : "BIGINT";
    return names[column->type];
}

gboolean type_fits_bigint(const Column *column)
{
    return column->type == COLUMN_INTEGER && column->width > 0 &&
           column->width <= TYPE_BIGINT_DIGITS;
}

char *type_declare(Dialect dialect, const Column *column)
{
    const Server *server = dialect.server;
    char *own = server->declare != NULL ? server->declare(column) : NULL;
    return own != NULL ? own : g_strdup(standard_type(column));
}

char *type_declare_all(Dialect dialect, const Column *columns, guint n_columns)
{
    Sql list = sql_new(dialect);
    for (guint i = 0; i < n_columns; i++) {
        g_autofree char *type = type_declare(dialect, &columns[i]);
        sql_item(&list, ", ", "%I %s", columns[i].name, type);
    }
    return sql_steal(&list);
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
    if (dialect.server->row_key == NULL)
        return g_strdup("");
    g_autoptr(GString) name = g_string_new(ROW_KEY_NAME);
    while (has_column(columns, n_columns, name->str))
        g_string_append_c(name, '_');
    return dialect.server->row_key(dialect, name->str);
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
    const Server *server = dialect.server;
    const guint prefix = server->index_prefix != NULL ? server->index_prefix(MAX(n_strings, 1)) : 0;

    g_auto(Sql) list = sql_new(dialect);
    for (guint i = 0; i < n_columns; i++) {
        const Column *column = columns[i];
        sql_item(&list, ", ", "%I", column->name);
        if (prefix > 0 && is_string(column) && (column->width == 0 || column->width > prefix))
            sql_add(&list, "(%u)", prefix);
    }
    return g_strconcat("(", list.text->str, ")", NULL);
}

char *type_comparable(Dialect dialect, const Column *column, const char *expression)
{
    if (!column->converted)
        return g_strdup(expression);
    return column->type == COLUMN_TEXT ? dialect.server->collate(column->collation, expression)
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

/* As seconds, 10^11 would be in the year 5138, and as milliseconds it is in 1973. */
static char *from_unix(Dialect dialect, const char *stored)
{
    g_autofree char *seconds =
        sql_format(dialect,
                   "CASE WHEN %s BETWEEN 1 AND 99999999999 THEN %s"
                   " WHEN %s BETWEEN 1 AND 99999999999999 THEN %s / 1000.0 END",
                   stored, stored, stored, stored);
    return sql_format(dialect, dialect.server->from_unix, seconds);
}

/* `moment` is NULL for now. */
static char *fixed_moment(Dialect dialect, const char *moment)
{
    return sql_format(
        dialect, moment != NULL ? SERVER_SQL(dialect, moment) : SERVER_SQL(dialect, now), moment);
}

static char *moment_of(Dialect dialect, const Column *column, const char *stored)
{
    if (column->date_source == DATES_FROM_UNIX)
        return from_unix(dialect, stored);
    if (column->date_source == DATES_FIXED)
        return fixed_moment(dialect, column->moment);
    if (column->date_source == DATES_AS_STORED)
        return g_strdup(stored);
    return sql_format(dialect, dialect.server->valid_moment, stored, stored);
}

char *type_as_date(Dialect dialect, const Column *column, const char *stored)
{
    g_autofree char *moment = moment_of(dialect, column, stored);
    return sql_format(dialect, column->drops_time ? SERVER_SQL(dialect, start_of_day) : "%s",
                      moment);
}

char *type_cast(Dialect dialect, const Column *column, const char *expression)
{
    return dialect.server->cast(dialect, column, expression);
}

static char *float_constant(Dialect dialect, const Column *column, const char *constant)
{
    g_autofree char *stored = column_stored_value(column, constant);
    if (strcmp(stored, constant) == 0)
        return g_steal_pointer(&stored);
    if (dialect.server->float_constant != NULL)
        return sql_format(dialect, dialect.server->float_constant, constant);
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
    if (number != NULL && column->type == COLUMN_DOUBLE && strlen(number) > TYPE_BIGINT_DIGITS)
        return g_strconcat(number, "e0", NULL);
    if (number != NULL)
        return g_steal_pointer(&number);
    if (constant != NULL && column->type == COLUMN_TIME)
        return sql_format(dialect, SERVER_SQL(dialect, time_constant), constant);
    if (constant != NULL && column->date_source != DATES_AS_STORED &&
        !dialect_has(dialect, CAPABILITY_DATES))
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
    const gboolean exact =
        column->type == COLUMN_INTEGER ||
        (column->type == COLUMN_DECIMAL && !sql->dialect.server->fractions_are_doubles);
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
    return sql_format(dialect, SERVER_SQL(dialect, same), a, b, a, b);
}

char *type_days_between(Dialect dialect, const char *from, const char *to)
{
    return sql_format(dialect, SERVER_SQL(dialect, days_between), to, from);
}

char *type_ratio(Dialect dialect, const char *part, const char *whole)
{
    return sql_format(dialect, SERVER_SQL(dialect, ratio), part, whole);
}

char *type_round(Dialect dialect, const char *expression, guint digits)
{
    return sql_format(dialect, SERVER_SQL(dialect, round), expression, digits);
}

char *type_read(Dialect dialect, const Column *column, const char *expression)
{
    return sql_format(dialect,
                      column->type == COLUMN_BINARY ? SERVER_SQL(dialect, read_binary)
                                                    : dialect.server->read_format(column->type),
                      expression);
}

static guint ignored_by(Dialect dialect, const Column *column)
{
    return column->collation != NULL ? dialect.server->collation_ignores(column->collation) : 0;
}

gboolean type_key_is_opaque(Dialect dialect, const Column *column)
{
    return column->type == COLUMN_TEXT && (ignored_by(dialect, column) & IGNORES_CASE) != 0;
}

char *type_read_key(Dialect dialect, const Column *column, const char *expression)
{
    g_autofree char *read = type_read(dialect, column, expression);
    if (!type_key_is_opaque(dialect, column))
        return g_steal_pointer(&read);
    return sql_format(dialect,
                      ignored_by(dialect, column) & IGNORES_PADDING
                          ? SERVER_SQL(dialect, padded_text_key)
                          : SERVER_SQL(dialect, text_key),
                      read);
}

char *type_read_spelling(Dialect dialect, const Column *column, const char *expression)
{
    g_autofree char *trimmed = sql_format(
        dialect, ignored_by(dialect, column) & IGNORES_PADDING ? "RTRIM(%s)" : "%s", expression);
    return dialect.server->collate(dialect.server->byte_collation, trimmed);
}

char *type_least_spelling(Dialect dialect, const Column *column, const char *expression)
{
    g_autofree char *spelling = type_read_spelling(dialect, column, expression);
    return sql_format(dialect, SERVER_SQL(dialect, least_text), spelling);
}

static char *canonical_text(Dialect dialect, const Column *column, const char *text)
{
    gsize length = strlen(text);
    if (ignored_by(dialect, column) == IGNORES_PADDING) {
        while (length > 0 && text[length - 1] == ' ')
            length--;
    }
    return g_strndup(text, length);
}

static char *canonical_number(Dialect dialect, const Column *column, const char *text)
{
    g_autofree char *number = number_canonical(text);
    const gboolean approximate =
        column->type == COLUMN_FLOAT || column->type == COLUMN_DOUBLE ||
        (dialect.server->fractions_are_doubles && strpbrk(text, ".eE") != NULL);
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
    /* A server without dates compares their stored text as it stands. */
    if (column_kind(column) == KIND_DATE &&
        (dialect_has(dialect, CAPABILITY_DATES) || column->date_source != DATES_AS_STORED))
        return date_canonical(text);
    return canonical_text(dialect, column, text);
}
