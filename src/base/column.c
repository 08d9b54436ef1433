#include "base/column.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/date.h"
#include "base/error.h"
#include "base/number.h"

const Column COMPUTED_COLUMN = {
    .name = "(computed)", .type = COLUMN_DOUBLE, .nullable = TRUE, .computed = TRUE};

ValueKind column_kind(const Column *column)
{
    switch (column->type) {
    case COLUMN_TEXT:
        return KIND_TEXT;
    case COLUMN_BINARY:
        return KIND_BYTES;
    case COLUMN_INTEGER:
    case COLUMN_DECIMAL:
    case COLUMN_FLOAT:
    case COLUMN_DOUBLE:
        return KIND_NUMBER;
    case COLUMN_DATE:
    case COLUMN_DATETIME:
        return KIND_DATE;
    case COLUMN_TIME:
        return KIND_TIME;
    default:
        return KIND_NONE;
    }
}

const char *column_kind_name(const Column *column)
{
    static const char *const names[] = {
        [KIND_NONE] = "of no usable type", [KIND_TEXT] = "text",   [KIND_BYTES] = "binary",
        [KIND_NUMBER] = "a number",        [KIND_DATE] = "a date", [KIND_TIME] = "a time",
    };
    return names[column_kind(column)];
}

gboolean column_is_ordered(const Column *column)
{
    return column_kind(column) == KIND_NUMBER || column_kind(column) == KIND_DATE;
}

gboolean column_check_usable(const Column *column, const char *table, GError **error)
{
    return column->type != COLUMN_OPAQUE ||
           fail(error, ERROR_INPUT,
                "%s.%s is of a type that no rule can use, such as a blob, a document or a shape",
                table, column->name);
}

gboolean column_joins(const Column *a, const Column *b)
{
    return column_kind(a) == column_kind(b) && a->collation == b->collation &&
           (a->type == COLUMN_FLOAT) == (b->type == COLUMN_FLOAT) &&
           (a->type_name == b->type_name || a->type_name == NULL || b->type_name == NULL);
}

const char *collation_common(const char *a, const char *b)
{
    if (a == b)
        return a;
    /* Only MySQL's collations have an underscore; elsewhere unlike text is compared as bytes. */
    if (a == NULL || b == NULL || strchr(a, '_') == NULL || strchr(b, '_') == NULL)
        return NULL;
    /* As in the server, a binary collation wins, and then the wider character set. */
    if (g_str_has_suffix(a, "_bin") || g_str_has_suffix(b, "_bin"))
        return g_intern_static_string("utf8mb4_bin");
    const gboolean a_is_wide = g_str_has_prefix(a, "utf8mb4_");
    const gboolean b_is_wide = g_str_has_prefix(b, "utf8mb4_");
    if (a_is_wide && b_is_wide)
        return strcmp(a, b) < 0 ? a : b;
    if (a_is_wide || b_is_wide)
        return a_is_wide ? a : b;
    return g_intern_static_string("utf8mb4_general_ci");
}

void column_collate(Column *column, const char *collation)
{
    if (column->type == COLUMN_TEXT && column->collation != collation) {
        column->collation = collation;
        column->converted = TRUE;
    }
}

void column_read_as_dates(Column *column, DateSource source)
{
    *column = (Column){.name = column->name,
                       .type = column->type == COLUMN_DATE ? COLUMN_DATE : COLUMN_DATETIME,
                       .nullable = TRUE,
                       .invisible = column->invisible,
                       .unindexed = TRUE,
                       .date_source = source};
}

void column_widen(Column *column, const Column *other)
{
    if (other->type == COLUMN_UNKNOWN) {
        column->nullable = TRUE;
        return;
    }
    if (column->type == COLUMN_UNKNOWN) {
        const Column unknown = *column;
        *column = *other;
        column->name = unknown.name;
        column->nullable |= unknown.nullable;
        return;
    }
    const gboolean mixed = column->type != other->type;
    column->type = MAX(column->type, other->type);
    if (mixed && column->type == COLUMN_FLOAT)
        column->type = COLUMN_DOUBLE;
    /* An integer type holds some numbers with one digit more than its width. */
    const guint width =
        MAX(column->width, other->width) + (mixed && column->type == COLUMN_DECIMAL);
    column->width = column->width == 0 || other->width == 0 ? 0 : width;
    column->scale = MAX(column->scale, other->scale);
    column->nullable |= other->nullable;
    column->is_unsigned &= other->is_unsigned;
    column->collation = collation_common(column->collation, other->collation);
}

int column_compare(const Column *column, const char *a, const char *b)
{
    return column_kind(column) == KIND_NUMBER ? number_compare(a, b) : strcmp(a, b);
}

/* Reads `text` into `value` if `column` is a FLOAT that can hold it. */
static gboolean read_float(const Column *column, const char *text, float *value)
{
    if (column->type != COLUMN_FLOAT)
        return FALSE;
    const double wide = g_ascii_strtod(text, NULL);
    if (fabs(wide) > (double)FLT_MAX)
        return FALSE;
    *value = (float)wide;
    return TRUE;
}

char *column_stored_value(const Column *column, const char *constant)
{
    const double wide = g_ascii_strtod(constant, NULL);
    if (column->type == COLUMN_DOUBLE && isfinite(wide))
        return number_from_double(wide);
    float value = 0;
    return read_float(column, constant, &value) ? number_from_double((double)value)
                                                : g_strdup(constant);
}

char *column_constant(const Column *column, const char *stored)
{
    float value = 0;
    return read_float(column, stored, &value) ? number_from_float(value) : g_strdup(stored);
}

/* Reads the digits at `*text`, and moves past them. -1 unless there are `least` to `most`. */
static int read_digits(const char **text, gsize least, gsize most)
{
    const char *start = *text;
    const gsize length = strspn(start, "0123456789");
    *text += length;
    return length >= least && length <= most ? (int)g_ascii_strtoull(start, NULL, 10) : -1;
}

char *column_canonical_time(const char *text)
{
    enum { MOST_HOURS = 838, MOST_MINUTES = 59, FRACTION_DIGITS = 6 };
    const gboolean negative = *text == '-';
    text += negative;
    const int hours = read_digits(&text, 1, 3);
    if (hours < 0 || hours > MOST_HOURS || *text++ != ':')
        return NULL;
    const int minutes = read_digits(&text, 1, 2);
    const gboolean has_seconds = *text == ':';
    text += has_seconds;
    const int seconds = has_seconds ? read_digits(&text, 1, 2) : 0;
    const char *fraction = text;
    text += has_seconds && *text == '.' ? 1 + strspn(text + 1, "0123456789") : 0;
    int length = (int)(text - fraction); /* with the point */
    while (length > 0 && (fraction[length - 1] == '0' || fraction[length - 1] == '.'))
        length--;
    if (*text != '\0' || MIN(minutes, seconds) < 0 || MAX(minutes, seconds) > MOST_MINUTES ||
        length > FRACTION_DIGITS + 1)
        return NULL;
    const gboolean zero = hours + minutes + seconds + length == 0;
    return g_strdup_printf("%s%02d:%02d:%02d%.*s", negative && !zero ? "-" : "", hours, minutes,
                           seconds, length, fraction);
}

/* Where dates are stored as text, the server knows more spellings than date_canonical(). */
static char *read_date(const Column *column, const char *text)
{
    if (column->verbatim)
        return g_strdup(text);
    char *date = date_canonical(text);
    if (date == NULL && column->date_source == DATES_CHECKED && date_day_number(text) > 0)
        return g_strdup(text);
    return date;
}

char *column_read_constant(const Column *column, const char *text)
{
    switch (column_kind(column)) {
    case KIND_NUMBER:
        return number_canonical(text);
    case KIND_DATE:
        return read_date(column, text);
    case KIND_TIME:
        return column_canonical_time(text);
    case KIND_BYTES:
        return strlen(text) % 2 == 0 && text[strspn(text, "0123456789abcdefABCDEF")] == '\0'
                   ? g_ascii_strup(text, -1)
                   : NULL;
    default:
        return g_strdup(text);
    }
}
