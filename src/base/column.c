#include "base/column.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/date.h"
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
    default:
        return KIND_NONE;
    }
}

const char *column_kind_name(const Column *column)
{
    static const char *const names[] = {
        [KIND_NONE] = "of no usable type", [KIND_TEXT] = "text",   [KIND_BYTES] = "binary",
        [KIND_NUMBER] = "a number",        [KIND_DATE] = "a date",
    };
    return names[column_kind(column)];
}

gboolean column_is_ordered(const Column *column)
{
    return column_kind(column) == KIND_NUMBER || column_kind(column) == KIND_DATE;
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

char *column_read_constant(const Column *column, const char *text)
{
    switch (column_kind(column)) {
    case KIND_NUMBER:
        return number_canonical(text);
    case KIND_DATE:
        return column->verbatim ? g_strdup(text) : date_canonical(text);
    case KIND_BYTES:
        return strlen(text) % 2 == 0 && text[strspn(text, "0123456789abcdefABCDEF")] == '\0'
                   ? g_ascii_strup(text, -1)
                   : NULL;
    default:
        return g_strdup(text);
    }
}
