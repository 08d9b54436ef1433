/* Dates and times, kept as ISO text. Canonical spellings sort as strcmp() sorts them. */
#pragma once

#include <glib.h>

enum { DATE_LENGTH = sizeof "YYYY-MM-DD" - 1 };

/* "YYYY-MM-DD", then " HH:MM:SS" unless it is midnight, then the fraction unless it is zero.
 * NULL if `text` has another shape. MySQL's zero dates pass. The caller frees it. */
char *date_canonical(const char *text);

/* Whether a canonical date names a day of the calendar and a time of that day. */
gboolean date_is_real(const char *date);

/* The canonical spelling of a real date that a person wrote, interned. It may lack the seconds.
 * NULL if `text` is none. */
const char *date_read(const char *text);

/* The number of its day, counting from the year 1; 0 if it starts with no real day. */
guint date_day_number(const char *date);

/* The roundest moment x with low < x <= high: the start of a year, else of a month, and so on. */
char *date_roundest(const char *low, const char *high);

/* A number that orders dates as their canonical spellings do, to the microsecond for a few
 * centuries around our own. SQLite lets any text into a date column and compares it as text, so
 * what follows a date is ignored, and an empty text comes first. NaN for other text that is no
 * date. */
double date_moment(const char *text);

/* The moment at which its day starts. */
double date_moment_day(double moment);

/* The canonical spelling of such a number. The caller frees it. */
char *date_from_moment(double moment);
