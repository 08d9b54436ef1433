#include "load/profile.h"

#include <string.h>

#include "base/date.h"
#include "base/number.h"
#include "db/capability.h"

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

typedef enum { MARKER_NONE, MARKER_DOUBTFUL, MARKER_SURE } Marker;

static gboolean is_listed(const char *text, const char *list)
{
    const gsize length = strlen(text);
    for (const char *item = list;; item++) {
        const gsize own = strcspn(item, ",");
        if (own == length && g_ascii_strncasecmp(item, text, length) == 0)
            return TRUE;
        if (*(item += own) == '\0')
            return FALSE;
    }
}

/* NA may be Namibia, so that and its like stand for NULL only among numbers and dates. */
static Marker marker_of(const char *text, CellStyle style)
{
    enum { LONGEST = 7 };
    if (!style.loose)
        return MARKER_NONE;
    if (style.markers != NULL && is_listed(text, style.markers))
        return MARKER_SURE;
    if (*text == '\0')
        return MARKER_DOUBTFUL;
    if (style.markers != NULL || g_ascii_isdigit(*text) || strlen(text) > LONGEST)
        return MARKER_NONE;
    if (is_listed(text, "?,N/A,#N/A,NULL,\\N,<NA>"))
        return MARKER_SURE;
    return is_listed(text, "-,--,\u2013,\u2014,.,NA,N.A.,None,NaN,nil,missing") ? MARKER_DOUBTFUL
                                                                                : MARKER_NONE;
}

static void add_number(Interpretation *as, const char *plain)
{
    g_autofree char *expanded = strpbrk(plain, "eE") != NULL ? number_canonical(plain) : NULL;
    const char *number = expanded != NULL ? expanded : plain;
    const char *digits = number + (*number == '-');
    const gsize whole = strcspn(digits, ".");
    const gsize scale =
        digits[whole] == '.' ? strlen(digits + whole + 1) : 0; /* 1.50 asks for two places */
    gsize end = whole + scale + (scale > 0);
    while (end > whole && (digits[end - 1] == '0' || digits[end - 1] == '.'))
        end--;
    const gsize start = MIN(strspn(digits, "0."), end);
    as->has_exponent |= expanded != NULL;
    as->overflows |= whole > BIGINT_DIGITS &&
                     !g_ascii_string_to_signed(number, 10, G_MININT64, G_MAXINT64, NULL, NULL);
    as->whole_digits = MAX(as->whole_digits, (guint)MAX(whole, 1));
    as->scale = MAX(as->scale, (guint)scale);
    as->significant_digits =
        MAX(as->significant_digits, (guint)(end - start - (start < whole && end > whole)));
}

static gboolean add_date(Interpretation *as, const char *plain)
{
    const char *point = strchr(plain, '.');
    gsize scale = point != NULL ? strlen(point + 1) : 0;
    while (scale > 0 && point[scale] == '0')
        scale--;
    as->has_time |= plain[DATE_LENGTH] != '\0';
    as->scale = MAX(as->scale, (guint)scale);
    return scale <= MICROSECOND_DIGITS;
}

static gboolean read_cell(Spelling spelling, Cell cell, CellStyle style, char *plain)
{
    if (!style.loose && (spelling == SPELLED_POINT ? cell.quoted : spelling != SPELLED_YMD))
        return FALSE;
    return spelling_read(spelling, cell.text, plain) &&
           (style.loose || strncmp(cell.text, plain, DATE_LENGTH) == 0);
}

void profile_add(Profile *profile, Cell cell, CellStyle style, Place place)
{
    enum { PATIENCE = 5, EXCERPT = 40 };
    if (cell.text == NULL)
        return;
    if (strlen(cell.text) > profile->characters)
        profile->characters = MAX(profile->characters, (guint)g_utf8_strlen(cell.text, -1));
    const Marker marker = marker_of(cell.text, style);
    profile->n_markers += marker != MARKER_NONE;
    profile->n_doubtful += marker == MARKER_DOUBTFUL && *cell.text != '\0';
    if (marker != MARKER_NONE)
        return;
    profile->has_digits_first |= g_ascii_isdigit(cell.text[*cell.text == '-']);
    char plain[2][SPELLING_LIMIT];
    guint n_readings = 0;
    /* A year that comes first is read alike in every order. */
    const gboolean year_first = strspn(cell.text, "0123456789") == 4;
    for (Spelling spelling = SPELLED_POINT; spelling < N_SPELLINGS; spelling++) {
        Interpretation *as = &profile->as[spelling];
        if (profile->n_values - as->n_read > PATIENCE)
            continue;
        char *own = plain[MIN(n_readings, 1)];
        const gboolean known = year_first && n_readings > 0 && spelling > SPELLED_YMD &&
                               style.loose && profile->as[SPELLED_YMD].n_read > profile->n_values;
        if ((known || read_cell(spelling, cell, style, own)) &&
            (spelling <= SPELLED_COMMA || add_date(as, known ? plain[0] : own))) {
            as->n_read++;
            if (spelling <= SPELLED_COMMA)
                add_number(as, own);
            if (profile->doubt == NULL && !known && n_readings++ > 0 &&
                strcmp(plain[0], own) != 0) {
                profile->doubt = g_strdup(cell.text);
                profile->doubt_place = place;
            }
        } else if (as->misfit == NULL) {
            as->misfit = g_utf8_substring(cell.text, 0, MIN(g_utf8_strlen(cell.text, -1), EXCERPT));
            as->misfit_place = place;
        }
    }
    profile->n_values++;
}

void profile_clear(Profile *profile)
{
    g_clear_pointer(&profile->doubt, g_free);
    for (Spelling spelling = SPELLED_POINT; spelling < N_SPELLINGS; spelling++)
        g_clear_pointer(&profile->as[spelling].misfit, g_free);
}

gboolean profile_fits(const Profile *profile, Spelling spelling)
{
    return profile->n_values > 0 && profile->as[spelling].n_read == profile->n_values;
}

static gboolean has_numbers(const Profile *profile)
{
    return profile->spelling <= SPELLED_COMMA && profile_fits(profile, profile->spelling);
}

static gboolean has_dates(const Profile *profile)
{
    return profile->spelling > SPELLED_COMMA && profile->spelling < N_SPELLINGS &&
           profile_fits(profile, profile->spelling);
}

/* COLUMN_UNKNOWN if the server cannot hold the numbers exactly. */
static Column number_column(const Interpretation *as, Dialect dialect)
{
    const gboolean short_enough = as->significant_digits <= DOUBLE_DIGITS;
    if (as->scale == 0 && !as->overflows)
        return (Column){.type = COLUMN_INTEGER, .width = MIN(as->whole_digits, BIGINT_DIGITS)};
    if (!dialect_has(dialect, CAPABILITY_SIZED_COLUMNS)
            ? short_enough
            : as->whole_digits + as->scale <= MYSQL_DIGITS && as->scale <= MYSQL_SCALE)
        return (Column){.type = COLUMN_DECIMAL, .width = as->whole_digits, .scale = as->scale};
    return (Column){.type = as->has_exponent ? COLUMN_DOUBLE : COLUMN_UNKNOWN};
}

static Column date_column(const Interpretation *as)
{
    return (Column){.type = as->has_time ? COLUMN_DATETIME : COLUMN_DATE, .scale = as->scale};
}

Column profile_column(const Profile *profile, Dialect dialect)
{
    Column column = {.type = COLUMN_UNKNOWN};
    if (has_numbers(profile)) {
        column = number_column(&profile->as[profile->spelling], dialect);
        column.width = column.width <= INT_DIGITS
                           ? INT_DIGITS
                           : MAX(column.width, column.type == COLUMN_INTEGER ? BIGINT_DIGITS : 0);
    } else if (has_dates(profile)) {
        column = date_column(&profile->as[profile->spelling]);
    }
    if (column.type == COLUMN_UNKNOWN) {
        /* Compared as bytes, as in Prolog and on the other servers. */
        column = (Column){.type = COLUMN_TEXT,
                          .width = LEAST_TEXT_WIDTH,
                          .collation = dialect_byte_collation(dialect)};
        while (column.width < profile->characters)
            column.width *= 2;
        if (column.width > MOST_TEXT_WIDTH && !dialect_has(dialect, CAPABILITY_UNLIMITED_ROWS))
            column.width = 0;
    }
    column.nullable = TRUE;
    return column;
}

Column profile_needs(const Profile *profile, const Column *existing, Dialect dialect)
{
    /* The server reads the spelling of a time, and refuses what is none. */
    if ((profile->n_values == 0 && column_is_ordered(existing)) || existing->type == COLUMN_TIME)
        return *existing;
    if (column_kind(existing) == KIND_NUMBER)
        return has_numbers(profile) ? number_column(&profile->as[profile->spelling], dialect)
                                    : (Column){0};
    if (column_kind(existing) == KIND_DATE)
        return has_dates(profile) ? date_column(&profile->as[profile->spelling]) : (Column){0};
    return (Column){.type = existing->type == COLUMN_TEXT ? COLUMN_TEXT : COLUMN_UNKNOWN,
                    .width = MAX(profile->characters, 1),
                    .collation = existing->collation};
}

const char *profile_value(const Profile *profile, Cell cell, CellStyle style, const Column *column,
                          char plain[SPELLING_LIMIT])
{
    const gboolean ordered = column_is_ordered(column);
    if (cell.text == NULL ||
        marker_of(cell.text, style) >= (ordered ? MARKER_DOUBTFUL : MARKER_SURE))
        return NULL;
    if (!ordered || !spelling_read(profile->spelling, cell.text, plain))
        return cell.text;
    g_autofree char *date = column_kind(column) == KIND_DATE && plain[DATE_LENGTH] != '\0'
                                ? date_canonical(plain)
                                : NULL;
    if (date != NULL)
        g_strlcpy(plain, date, SPELLING_LIMIT);
    return plain;
}
