#include "base/date.h"

#include <math.h>
#include <string.h>

/* The first moment of a year, and the place where each of its fields starts. */
static const char YEAR_START[] = "0000-01-01 00:00:00";
enum { MONTH = 5, DAY = 8, HOUR = 11, MINUTE = 14, SECOND = 17, FRACTION = 20 };
enum { TIME_LENGTH = sizeof YEAR_START - 1 };

static gboolean has_shape(const char *text, gsize length)
{
    if (length != DATE_LENGTH && length < TIME_LENGTH)
        return FALSE;
    for (gsize i = 0; i < length; i++) {
        int expected = i == TIME_LENGTH ? '.' : '0';
        if (i < TIME_LENGTH)
            expected = (guchar)YEAR_START[i];
        const gboolean fits =
            g_ascii_isdigit(expected) ? g_ascii_isdigit(text[i]) : (guchar)text[i] == expected;
        if (!fits && !(i == DATE_LENGTH && text[i] == 'T'))
            return FALSE;
    }
    return TRUE;
}

char *date_canonical(const char *text)
{
    gsize length = strlen(text);
    if (!has_shape(text, length))
        return NULL;
    while (length > TIME_LENGTH && (text[length - 1] == '0' || text[length - 1] == '.'))
        length--;
    if (length == TIME_LENGTH && g_str_has_prefix(text + HOUR, YEAR_START + HOUR))
        length = DATE_LENGTH;
    char *date = g_strndup(text, length);
    if (length > DATE_LENGTH)
        date[DATE_LENGTH] = ' ';
    return date;
}

/* Reads no further than the field goes, whatever follows it. */
static guint field(const char *date, gsize offset)
{
    guint value = 0;
    for (gsize i = offset; g_ascii_isdigit(YEAR_START[i]) && g_ascii_isdigit(date[i]); i++)
        value = 10 * value + (guint)(date[i] - '0');
    return value;
}

gboolean date_is_real(const char *date)
{
    if (date_day_number(date) == 0)
        return FALSE;
    return date[DATE_LENGTH] == '\0' ||
           (field(date, HOUR) < 24 && field(date, MINUTE) < 60 && field(date, SECOND) < 60);
}

const char *date_read(const char *text)
{
    g_autofree char *whole = g_strconcat(text, strlen(text) == SECOND - 1 ? ":00" : "", NULL);
    g_autofree char *date = date_canonical(whole);
    return date != NULL && date_is_real(date) ? g_intern_string(date) : NULL;
}

guint date_day_number(const char *date)
{
    if (strlen(date) < DATE_LENGTH || !has_shape(date, DATE_LENGTH) ||
        !g_date_valid_dmy((GDateDay)field(date, DAY), (GDateMonth)field(date, MONTH),
                          (GDateYear)field(date, 0)))
        return 0;
    GDate day;
    g_date_clear(&day, 1);
    g_date_set_dmy(&day, (GDateDay)field(date, DAY), (GDateMonth)field(date, MONTH),
                   (GDateYear)field(date, 0));
    return g_date_get_julian(&day);
}

char *date_roundest(const char *low, const char *high)
{
    static const gsize fields[] = {MONTH, DAY, HOUR, MINUTE, SECOND, FRACTION};
    for (gsize i = 0; i < G_N_ELEMENTS(fields) && fields[i] - 1 <= strlen(high); i++) {
        const gsize kept = fields[i] - 1;
        g_autofree char *text = g_strdup_printf("%.*s%s", (int)kept, high, YEAR_START + kept);
        g_autofree char *date = date_canonical(text);
        if (date != NULL && strcmp(low, date) < 0 && strcmp(date, high) <= 0)
            return g_steal_pointer(&date);
    }
    return g_strdup(high);
}

/* Months and days have room for zero, which MySQL allows. */
enum { FIRST_YEAR = 2000, MONTHS = 13, DAYS = 32, SECONDS = 86400 };

/* The seconds of a time, with their fraction. */
static double seconds_of(const char *time)
{
    char digits[sizeof "00.000000000"];
    const gsize n_places = time[TIME_LENGTH] == '.' ? strspn(time + FRACTION, "0123456789") : 0;
    g_strlcpy(digits, time + SECOND,
              MIN(sizeof digits, n_places > 0 ? sizeof "00." + n_places : sizeof "00"));
    return g_ascii_strtod(digits, NULL);
}

double date_moment(const char *text)
{
    if (strcmp(text, YEAR_START) < 0 && !g_ascii_isdigit(*text))
        text = "0001-01-01";
    gsize length = MIN(strlen(text), TIME_LENGTH);
    length = has_shape(text, length) ? length : MIN(length, DATE_LENGTH);
    if (!has_shape(text, length))
        return NAN;
    const double days =
        (((double)field(text, 0) - FIRST_YEAR) * MONTHS + field(text, MONTH)) * DAYS +
        field(text, DAY);
    return days * SECONDS + (length > DATE_LENGTH ? field(text, HOUR) * 3600 +
                                                        field(text, MINUTE) * 60 + seconds_of(text)
                                                  : 0);
}

double date_moment_day(double moment)
{
    return floor(moment / SECONDS) * SECONDS;
}

char *date_from_moment(double moment)
{
    const double whole = floor(moment / SECONDS);
    const guint days = (guint)(whole + FIRST_YEAR * MONTHS * DAYS);
    const gint64 microseconds = llround((moment - whole * SECONDS) * G_USEC_PER_SEC);
    const guint seconds = (guint)(microseconds / G_USEC_PER_SEC);
    g_autofree char *text =
        g_strdup_printf("%04u-%02u-%02u %02u:%02u:%02u.%06u", days / DAYS / MONTHS,
                        days / DAYS % MONTHS, days % DAYS, seconds / 3600, seconds / 60 % 60,
                        seconds % 60, (guint)(microseconds % G_USEC_PER_SEC));
    return date_canonical(text);
}
