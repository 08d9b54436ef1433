#include "format/data/spelling.h"

#include <string.h>

#include "base/date.h"
#include "base/number.h"

enum { GROUP = 3, CENTURY_PIVOT = 69 };

static const char DIGITS[] = "0123456789";

static gsize length_of_any(const char *text, const char *const *choices)
{
    for (; *choices != NULL; choices++) {
        if (*text == **choices && g_str_has_prefix(text, *choices))
            return strlen(*choices);
    }
    return 0;
}

/* Copies the digits before the point, without what groups them in threes. NULL if the groups are
 * wrong. */
static const char *copy_whole(const char *text, char grouping, char **out)
{
    static const char *const spaces[] = {" ", "'", "\u00A0", "\u202F", "\u2009", "\u2019", NULL};
    const char *start = text;
    for (gboolean first = TRUE;; first = FALSE) {
        const gsize count = strspn(text, DIGITS);
        memcpy(*out, text, count);
        *out += count;
        text += count;
        const gsize gap = *text == grouping ? 1 : length_of_any(text, spaces);
        if (first ? gap > 0 && (count == 0 || count > GROUP || *start == '0') : count != GROUP)
            return NULL;
        if (gap == 0)
            return text;
        text += gap;
    }
}

/* 007, +44 and 12e3 are more likely codes than numbers. */
static gboolean read_number(const char *text, char point, char *plain)
{
    const gsize minus = amount_minus_length(text);
    const gboolean plus = *text == '+';
    char *out = plain;
    if (minus > 0)
        *out++ = '-';
    const char *start = text + minus + plus;
    const char *rest = start[0] == '0' && g_ascii_isdigit(start[1])
                           ? NULL
                           : copy_whole(start, point == '.' ? ',' : '.', &out);
    if (rest == NULL)
        return FALSE;
    const gsize places = *rest == point ? strspn(rest + 1, DIGITS) : 0;
    if (places > 0) {
        *out++ = '.';
        rest++;
    }
    g_strlcpy(out, rest, SPELLING_LIMIT - (gsize)(out - plain));
    if ((rest == start && places == 0) || (plus && places == 0))
        return FALSE;
    rest += places;
    if (*rest == '\0')
        return TRUE;
    g_autofree char *canonical =
        g_ascii_tolower(*rest) == 'e' && (places > 0 || !g_ascii_isdigit(rest[1]))
            ? number_canonical(plain)
            : NULL;
    return canonical != NULL;
}

/* One of a date's three fields. */
typedef struct {
    guint value;
    gsize digits; /* 0 for the name of a month */
} Field;

static const char *read_field(const char *text, Field *field)
{
    static const char *const months[] = {"january",   "february", "march",    "april",
                                         "may",       "june",     "july",     "august",
                                         "september", "october",  "november", "december"};
    field->digits = strspn(text, DIGITS);
    if (field->digits > 0) {
        field->value = (guint)strtoul(text, NULL, 10);
        return field->digits <= 4 ? text + field->digits : NULL;
    }
    gsize length = 0;
    while (g_ascii_isalpha(text[length]))
        length++;
    for (field->value = 1; length >= 3 && field->value <= G_N_ELEMENTS(months); field->value++) {
        if (g_ascii_strncasecmp(text, months[field->value - 1], length) == 0)
            return text + length;
    }
    return NULL;
}

/* Returns what follows them. Digits alone need a mark between them, and the same one twice. */
static const char *read_fields(const char *text, Field *fields)
{
    char marks[2] = {0, 0};
    for (guint i = 0; i < 3 && (text = read_field(text, &fields[i])) != NULL; i++) {
        const gsize gap = i < 2 ? strspn(text, "-/., ") : 0;
        if (i < 2 && (gap == 0 || gap > 2))
            return NULL;
        if (i < 2)
            marks[i] = *text;
        text += gap;
    }
    if (text == NULL || fields[0].digits == 0 || fields[1].digits == 0)
        return text;
    const gboolean like_version = marks[0] == '.' && MAX(fields[0].digits, fields[2].digits) < 4 &&
                                  MIN(fields[0].digits, fields[1].digits) < 2;
    return marks[0] == marks[1] && strchr("-/.", marks[0]) != NULL && !like_version ? text : NULL;
}

/* Reads Z, UTC, +02, -0330 or GMT+02:00 as minutes east of Greenwich. */
static gboolean read_zone(const char *text, int *offset)
{
    enum { MOST_HOURS = 14 };
    static const char *const names[] = {"Z", "z", "UTC", "GMT", NULL};
    const gsize name = length_of_any(text, names);
    const char sign = text[name];
    if (sign != '+' && sign != '-')
        return name > 0 && sign == '\0';
    const char *hours = text + name + 1;
    if (strspn(hours, DIGITS) < 2)
        return FALSE;
    const char *minutes = hours[2] == '\0' ? "00" : hours + 2 + (hours[2] == ':');
    if (strspn(minutes, DIGITS) != 2 || minutes[2] != '\0' || *minutes > '5')
        return FALSE;
    const int east = (10 * (hours[0] - '0') + hours[1] - '0') * 60 + (int)strtol(minutes, NULL, 10);
    *offset = sign == '-' ? -east : east;
    return east <= MOST_HOURS * 60;
}

/* Moves a real date with a time back by `offset` minutes. Its seconds stay as they are. */
static gboolean shift_to_utc(char *plain, int offset)
{
    enum { MINUTE_LENGTH = sizeof "YYYY-MM-DD HH:MM" - 1 };
    g_autofree char *iso = g_strdup_printf("%.*s:00Z", MINUTE_LENGTH, plain);
    g_autoptr(GDateTime) local = g_date_time_new_from_iso8601(iso, NULL);
    g_autoptr(GDateTime) utc = local != NULL ? g_date_time_add_minutes(local, -offset) : NULL;
    g_autofree char *shifted = utc != NULL ? g_date_time_format(utc, "%Y-%m-%d %H:%M") : NULL;
    if (shifted == NULL || strlen(shifted) != MINUTE_LENGTH)
        return FALSE;
    memcpy(plain, shifted, MINUTE_LENGTH);
    return TRUE;
}

/* Appends " HH:MM:SS" and any fraction. */
static gboolean add_time(const char *text, char *plain, Notation *notation)
{
    const gboolean is_iso = *text == 'T';
    guint parts[3] = {0, 0, 0};
    guint count = 0;
    for (text += strspn(text, "T, "); count < 3 && strspn(text, DIGITS) - 1 < 2;
         text += *text == ':' && count < 3) {
        parts[count++] = (guint)strtoul(text, NULL, 10);
        text += strspn(text, DIGITS);
    }
    const int fraction = count == 3 && *text == '.' ? 1 + (int)strspn(text + 1, DIGITS) : 0;
    const char *suffix = text + fraction + strspn(text + fraction, " ");
    const gboolean after_noon = g_ascii_strncasecmp(suffix, "pm", 2) == 0;
    const gboolean of_twelve = after_noon || g_ascii_strncasecmp(suffix, "am", 2) == 0;
    const char *zone = of_twelve ? suffix + 2 + strspn(suffix + 2, " ") : suffix;
    int offset = 0;
    notation->zoned = *zone != '\0';
    const gboolean like_range = !is_iso && count == 2 && *zone == '-'; /* 09:00-10:00 */
    if (count < 2 || like_range || fraction == 1 || (of_twelve && parts[0] - 1 >= 12) ||
        (notation->zoned && !read_zone(zone, &offset)))
        return FALSE;
    g_snprintf(plain + DATE_LENGTH, SPELLING_LIMIT - DATE_LENGTH, " %02u:%02u:%02u%.*s",
               of_twelve ? parts[0] % 12 + 12 * (guint)after_noon : parts[0], parts[1], parts[2],
               fraction, text);
    return offset == 0 || (date_is_real(plain) && shift_to_utc(plain, offset));
}

static gboolean read_date(Spelling spelling, const char *text, char *plain, Notation *notation)
{
    static const guint orders[][3] = {
        [SPELLED_YMD] = {0, 1, 2}, [SPELLED_DMY] = {2, 1, 0}, [SPELLED_MDY] = {2, 0, 1}};
    Field fields[3] = {{0, 0}};
    const char *rest = read_fields(text, fields);
    if (rest == NULL)
        return FALSE;
    /* A date that cannot be misread fits any spelling. */
    if (fields[0].digits == 4 || fields[0].digits == 0 || fields[1].digits == 0)
        spelling = fields[0].digits == 4
                       ? SPELLED_YMD
                       : (Spelling[]){SPELLED_DMY, SPELLED_MDY}[fields[0].digits == 0];
    const Field year = fields[orders[spelling][0]];
    const Field month = fields[orders[spelling][1]];
    const Field day = fields[orders[spelling][2]];
    if ((year.digits != 2 && year.digits != 4) || month.digits > 2 || day.digits - 1 > 1)
        return FALSE;
    notation->short_year = year.digits == 2;
    const guint century = year.digits == 4 ? 0 : (guint[]){2000, 1900}[year.value >= CENTURY_PIVOT];
    if (*rest == '\0' && strlen(text) == DATE_LENGTH && year.digits == 4 && text[4] == '-' &&
        text[7] == '-')
        memcpy(plain, text, DATE_LENGTH + 1);
    else
        g_snprintf(plain, SPELLING_LIMIT, "%04u-%02u-%02u", century + year.value, month.value,
                   day.value);
    return (*rest == '\0' || add_time(rest, plain, notation)) && date_is_real(plain);
}

gboolean spelling_read(Spelling spelling, const char *text, char *plain, Notation *notation)
{
    *notation = (Notation){0};
    /* Only an accountant's zero has no digit. It has a dash, whose long forms start with 0xE2. */
    if (strpbrk(text, "0123456789-\xE2") == NULL ||
        strlen(text) >= SPELLING_LIMIT - sizeof "YYYY-MM-DD HH:MM:SS")
        return FALSE;
    if (spelling > SPELLED_COMMA)
        return read_date(spelling, text, plain, notation);
    const char point = spelling == SPELLED_POINT ? '.' : ',';
    char bare[SPELLING_LIMIT];
    return read_number(text, point, plain) ||
           (amount_unwrap(text, bare, &notation->amount) && read_number(bare, point, plain));
}

gboolean spelling_lacks_century(const char *date)
{
    Field fields[3] = {{0, 0}};
    return read_fields(date, fields) != NULL && fields[0].digits < 4 && fields[2].digits < 4;
}
