#include "load/profile.h"

#include <float.h>
#include <string.h>

#include "base/date.h"
#include "base/number.h"
#include "db/capability.h"

enum {
    INT_DIGITS = 9,
    BIGINT_DIGITS = 18,
    DOUBLE_DIGITS = 15,
    LEAST_ID_DIGITS = 12, /* a spreadsheet shows a shorter number in full */
    MOST_ID_DIGITS = 22,
    MYSQL_DIGITS = 65,
    MYSQL_SCALE = 30,
    MICROSECOND_DIGITS = 6,
    N_SAMPLES = 40,
    SAMPLE_CHARACTERS = 80,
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

gboolean profile_is_missing(const char *text, CellStyle style)
{
    return text == NULL || marker_of(text, style) != MARKER_NONE;
}

/* A cell, and where it is. */
typedef struct {
    Cell cell;
    Place place;
} Value;

static void keep_first(Sample *sample, const Value *value)
{
    const char *text = value->cell.text;
    if (sample->text == NULL)
        *sample =
            (Sample){g_utf8_substring(text, 0, MIN(g_utf8_strlen(text, -1), SAMPLE_CHARACTERS)),
                     value->cell.quoted, value->place};
}

static void sample_clear(void *sample)
{
    g_clear_pointer(&((Sample *)sample)->text, g_free);
}

/* Whether floating point gives the number back with all its `digits`, as it does for one that a
 * program printed from floating point. */
static gboolean fits_double(const char *number, guint digits)
{
    if (digits > DBL_DECIMAL_DIG + 2) /* NumPy prints 19 */
        return FALSE;
    char format[sizeof "%.18e"];
    char printed[G_ASCII_DTOSTR_BUF_SIZE];
    g_snprintf(format, sizeof format, "%%.%ue", MAX(digits, 1) - 1);
    g_ascii_formatd(printed, sizeof printed, format, g_ascii_strtod(number, NULL));
    g_autofree char *before = number_canonical(number);
    g_autofree char *after = number_canonical(printed);
    return g_strcmp0(before, after) == 0;
}

/* Without the zeros at either end. */
static guint significant_of(const char *digits)
{
    guint count = 0;
    guint kept = 0;
    for (digits += strspn(digits, "0."); *digits != '\0'; digits++) {
        count += *digits != '.';
        kept = *digits != '.' && *digits != '0' ? count : kept;
    }
    return kept;
}

static void add_number(Interpretation *as, const char *plain, const Value *value)
{
    g_autofree char *expanded = strpbrk(plain, "eE") != NULL ? number_canonical(plain) : NULL;
    const char *number = expanded != NULL ? expanded : plain;
    const char *digits = number + (*number == '-');
    const gsize whole = strcspn(digits, ".");
    const gsize scale =
        digits[whole] == '.' ? strlen(digits + whole + 1) : 0; /* 1.50 asks for two places */
    as->has_exponent |= expanded != NULL;
    as->overflows |= whole > BIGINT_DIGITS &&
                     !g_ascii_string_to_signed(number, 10, G_MININT64, G_MAXINT64, NULL, NULL);
    as->whole_digits = MAX(as->whole_digits, (guint)MAX(whole, 1));
    as->scale = MAX(as->scale, (guint)scale);
    if (expanded != NULL && whole >= LEAST_ID_DIGITS && whole <= MOST_ID_DIGITS &&
        significant_of(digits) < whole)
        keep_first(&as->first[SAMPLE_ABRIDGED], value);
    const guint significant = MAX(significant_of(digits), (guint)whole);
    as->significant_digits = MAX(as->significant_digits, significant);
    if (as->first[SAMPLE_BEYOND_DOUBLE].text == NULL &&
        (significant > DOUBLE_DIGITS || scale > DBL_MAX_10_EXP) &&
        !fits_double(number, significant_of(digits)))
        keep_first(&as->first[SAMPLE_BEYOND_DOUBLE], value);
}

/* Amounts compare only in one currency, and 12% does not compare with a bare 0.5. */
static gboolean add_unit(Interpretation *as, const char *plain, const char *unit)
{
    const gboolean bare = *unit == '\0' && plain[strspn(plain, "-0.")] != '\0';
    if ((*unit != '\0' && *as->unit != '\0' && strcmp(unit, as->unit) != 0) ||
        (bare && *as->unit == '%') || (*unit == '%' && as->has_bare))
        return FALSE;
    as->has_bare |= bare;
    if (*unit != '\0')
        g_strlcpy(as->unit, unit, sizeof as->unit);
    return TRUE;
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

/* A fact's constant must stay what a rule would call it, so it has only the plain spellings. */
static gboolean is_plain(const char *text, const char *plain, const Notation *notation)
{
    return strncmp(text, plain, DATE_LENGTH) == 0 && *notation->amount.unit == '\0' &&
           !notation->amount.accounting && (!notation->zoned || g_str_has_suffix(text, "Z"));
}

/* A value as one spelling reads it. */
typedef struct {
    char plain[SPELLING_LIMIT];
    Notation notation;
} Reading;

static gboolean read_cell(Spelling spelling, Cell cell, CellStyle style, Reading *reading)
{
    if (!style.loose && (spelling == SPELLED_POINT ? cell.quoted : spelling != SPELLED_YMD))
        return FALSE;
    return spelling_read(spelling, cell.text, reading->plain, &reading->notation) &&
           (style.loose || is_plain(cell.text, reading->plain, &reading->notation));
}

/* FALSE if the value does not go with the others. */
static gboolean add_reading(Interpretation *as, Spelling spelling, const Reading *reading,
                            const Value *value)
{
    const Notation *notation = &reading->notation;
    if (spelling <= SPELLED_COMMA ? !add_unit(as, reading->plain, notation->amount.unit)
                                  : !add_date(as, reading->plain))
        return FALSE;
    if (spelling <= SPELLED_COMMA)
        add_number(as, reading->plain, value);
    as->n_read++;
    as->n_accounting += (guint)notation->amount.accounting;
    as->n_zoned += (guint)notation->zoned;
    if (*notation->amount.unit != '\0')
        keep_first(&as->first[SAMPLE_WITH_UNIT], value);
    if (notation->amount.accounting)
        keep_first(&as->first[SAMPLE_ACCOUNTING], value);
    if (notation->amount.dashed)
        keep_first(&as->first[SAMPLE_DASHED], value);
    if (notation->zoned)
        keep_first(&as->first[SAMPLE_ZONED], value);
    if (notation->short_year)
        keep_first(&as->first[SAMPLE_SHORT_YEAR], value);
    return TRUE;
}

static void add_misfit(Interpretation *as, const Value *value)
{
    keep_first(&as->first[SAMPLE_MISFIT], value);
    as->n_like_misfit += strcmp(as->first[SAMPLE_MISFIT].text, value->cell.text) == 0;
}

static void interpret(Profile *profile, const Value *value, CellStyle style)
{
    gboolean some_fit = FALSE;
    for (Spelling spelling = SPELLED_POINT; spelling < N_SPELLINGS; spelling++)
        some_fit |= profile->as[spelling].first[SAMPLE_MISFIT].text == NULL;
    /* A year that comes first is read alike in every order. */
    const gboolean year_first = style.loose && strspn(value->cell.text, "0123456789") == 4;
    Reading readings[2]; /* the first, and the current one */
    Spelling first = N_SPELLINGS;
    for (Spelling spelling = SPELLED_POINT; spelling < N_SPELLINGS; spelling++) {
        Interpretation *as = &profile->as[spelling];
        if (some_fit && as->first[SAMPLE_MISFIT].text != NULL)
            continue;
        const gboolean known = year_first && first >= SPELLED_YMD && first < N_SPELLINGS;
        Reading *own = &readings[first < N_SPELLINGS && !known];
        if (!(known || read_cell(spelling, value->cell, style, own)) ||
            !add_reading(as, spelling, own, value))
            add_misfit(as, value);
        else if (first == N_SPELLINGS)
            first = spelling;
        else if (strcmp(readings[0].plain, own->plain) != 0)
            keep_first(&profile->doubt, value);
    }
}

static void add_sample(Profile *profile, const Value *value)
{
    if (profile->samples == NULL) {
        profile->samples = g_array_new(FALSE, TRUE, sizeof(Sample));
        g_array_set_clear_func(profile->samples, sample_clear);
    }
    Sample sample = {0};
    keep_first(&sample, value);
    g_array_append_val(profile->samples, sample);
}

void profile_add(Profile *profile, Cell cell, CellStyle style, Place place)
{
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
    const Value value = {cell, place};
    interpret(profile, &value, style);
    if (profile->n_values++ < N_SAMPLES)
        add_sample(profile, &value);
}

void profile_clear(Profile *profile)
{
    sample_clear(&profile->doubt);
    g_clear_pointer(&profile->samples, g_array_unref);
    for (Spelling spelling = SPELLED_POINT; spelling < N_SPELLINGS; spelling++) {
        for (SampleKind kind = SAMPLE_MISFIT; kind < N_SAMPLE_KINDS; kind++)
            sample_clear(&profile->as[spelling].first[kind]);
    }
}

gboolean profile_fits(const Profile *profile, Spelling spelling)
{
    const Interpretation *as = &profile->as[spelling];
    /* A column of nothing but (1), (2) and (3) is more likely one of labels. */
    const gboolean labels = as->n_accounting == as->n_read && as->scale == 0 && *as->unit == '\0';
    return profile->n_values > 0 && as->n_read == profile->n_values && !labels;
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
    return (Column){.type = as->has_exponent || as->first[SAMPLE_BEYOND_DOUBLE].text == NULL
                                ? COLUMN_DOUBLE
                                : COLUMN_UNKNOWN};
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
    Notation notation;
    if (!ordered || !spelling_read(profile->spelling, cell.text, plain, &notation))
        return cell.text;
    g_autofree char *date = column_kind(column) == KIND_DATE && plain[DATE_LENGTH] != '\0'
                                ? date_canonical(plain)
                                : NULL;
    if (date != NULL)
        g_strlcpy(plain, date, SPELLING_LIMIT);
    return plain;
}
