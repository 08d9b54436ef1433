#include "store/profile.h"

#include <string.h>

#include "base/date.h"
#include "base/number.h"

enum {
    INT_DIGITS = 9,
    BIGINT_DIGITS = 18,
    DOUBLE_DIGITS = 15,
    MYSQL_DIGITS = 65,
    MYSQL_SCALE = 30,
    MICROSECOND_DIGITS = 6,
    LEAST_TEXT_WIDTH = 32,
    MOST_TEXT_WIDTH = 256, /* wider text has no limit */
};

static gboolean is_marker(const char *text)
{
    static const char *const markers[] = {"?",    "-",    "NA",  "N/A", "n/a", "#N/A", "NULL",
                                          "null", "None", "NaN", "nan", "\\N", NULL};
    return !g_ascii_isdigit(*text) && g_strv_contains(markers, text);
}

/* Stricter than number_canonical(): 007, +44 and 12e3 are more likely codes than numbers. */
static gboolean looks_like_number(const char *text)
{
    const char *digits = text + (*text == '-');
    const char *exponent = strpbrk(text, "eE");
    return *text != '+' && !(digits[0] == '0' && g_ascii_isdigit(digits[1])) &&
           !g_str_has_suffix(text, ".") &&
           (exponent == NULL || strchr(text, '.') != NULL || !g_ascii_isdigit(exponent[1]));
}

static void add_number(Profile *profile, const char *text, const char *number)
{
    const char *digits = number + (*number == '-');
    const gsize whole = strcspn(digits, ".");
    const gboolean exponent = strpbrk(text, "eE") != NULL;
    const char *point = strchr(exponent ? digits : text, '.'); /* 1.50 asks for two places */
    const gsize significant =
        strlen(digits + strspn(digits, "0.")) - (digits[0] != '0' && digits[whole] == '.');
    profile->n_numbers++;
    profile->has_exponent |= exponent;
    profile->overflows |= whole > BIGINT_DIGITS &&
                          !g_ascii_string_to_signed(number, 10, G_MININT64, G_MAXINT64, NULL, NULL);
    profile->whole_digits = MAX(profile->whole_digits, (guint)whole);
    profile->scale = MAX(profile->scale, point != NULL ? (guint)strlen(point + 1) : 0);
    profile->significant_digits = MAX(profile->significant_digits, (guint)significant);
}

static void add_date(Profile *profile, const char *text, const char *date)
{
    const char *point = strchr(date, '.');
    const guint scale = point != NULL ? (guint)strlen(point + 1) : 0;
    profile->n_dates += scale <= MICROSECOND_DIGITS;
    profile->has_time |= strlen(text) > DATE_LENGTH;
    profile->scale = MAX(profile->scale, scale);
}

void profile_add(Profile *profile, Cell cell, gboolean markers)
{
    if (cell.text == NULL)
        return;
    const guint characters = (guint)g_utf8_strlen(cell.text, -1);
    profile->characters = MAX(profile->characters, characters);
    if (markers && (*cell.text == '\0' || is_marker(cell.text))) {
        profile->n_markers++;
        return;
    }
    const guint64 before = profile->n_values++;
    g_autofree char *number = NULL;
    g_autofree char *date = NULL;
    if (profile->n_numbers == before && !cell.quoted && looks_like_number(cell.text) &&
        (number = number_canonical(cell.text)) != NULL)
        add_number(profile, cell.text, number);
    else if (profile->n_dates == before && (date = date_canonical(cell.text)) != NULL &&
             date_is_real(date))
        add_date(profile, cell.text, date);
}

/* COLUMN_UNKNOWN if the server cannot hold the numbers exactly. */
static Column number_column(const Profile *profile, Dialect dialect)
{
    const gboolean short_enough = profile->significant_digits <= DOUBLE_DIGITS;
    if (profile->scale == 0 && !profile->overflows)
        return (Column){.type = COLUMN_INTEGER, .width = MIN(profile->whole_digits, BIGINT_DIGITS)};
    if (dialect.flavor == FLAVOR_SQLITE ? short_enough
                                        : profile->whole_digits + profile->scale <= MYSQL_DIGITS &&
                                              profile->scale <= MYSQL_SCALE)
        return (Column){
            .type = COLUMN_DECIMAL, .width = profile->whole_digits, .scale = profile->scale};
    return (Column){.type = profile->has_exponent ? COLUMN_DOUBLE : COLUMN_UNKNOWN};
}

static Column date_column(const Profile *profile)
{
    return (Column){.type = profile->has_time ? COLUMN_DATETIME : COLUMN_DATE,
                    .scale = profile->scale};
}

Column profile_column(const Profile *profile, Dialect dialect)
{
    Column column = {.type = COLUMN_UNKNOWN};
    if (profile->n_values > 0 && profile->n_numbers == profile->n_values) {
        column = number_column(profile, dialect);
        column.width = column.width <= INT_DIGITS
                           ? INT_DIGITS
                           : MAX(column.width, column.type == COLUMN_INTEGER ? BIGINT_DIGITS : 0);
    } else if (profile->n_values > 0 && profile->n_dates == profile->n_values) {
        column = date_column(profile);
    }
    if (column.type == COLUMN_UNKNOWN) {
        /* Compared as bytes, as in Prolog and on the other servers. */
        column = (Column){
            .type = COLUMN_TEXT,
            .width = LEAST_TEXT_WIDTH,
            .collation = dialect_is_mysql(dialect) ? g_intern_static_string("utf8mb4_bin") : NULL};
        while (column.width < profile->characters)
            column.width *= 2;
        if (column.width > MOST_TEXT_WIDTH && dialect_is_mysql(dialect))
            column.width = 0;
    }
    column.nullable = TRUE;
    return column;
}

Column profile_needs(const Profile *profile, const Column *existing, Dialect dialect)
{
    if (profile->n_values == 0 && column_is_ordered(existing))
        return *existing;
    if (column_kind(existing) == KIND_NUMBER)
        return profile->n_numbers == profile->n_values ? number_column(profile, dialect)
                                                       : (Column){0};
    if (column_kind(existing) == KIND_DATE)
        return profile->n_dates == profile->n_values ? date_column(profile) : (Column){0};
    return (Column){.type = existing->type == COLUMN_TEXT ? COLUMN_TEXT : COLUMN_UNKNOWN,
                    .width = MAX(profile->characters, 1),
                    .collation = existing->collation};
}

char *profile_value(Cell cell, const Column *column, gboolean markers)
{
    if (cell.text == NULL ||
        (markers && column_is_ordered(column) && (*cell.text == '\0' || is_marker(cell.text))))
        return NULL;
    return column_kind(column) == KIND_DATE ? date_canonical(cell.text) : g_strdup(cell.text);
}
