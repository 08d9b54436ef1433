/* Numbers and dates as people and spreadsheets spell them. */
#pragma once

#include "format/data/amount.h"

/* The ways of reading a value. A column is read in one of them throughout. */
typedef enum {
    SPELLED_POINT, /* 1,234.5 */
    SPELLED_COMMA, /* 1.234,5 */
    SPELLED_YMD,   /* also a date that names its month */
    SPELLED_DMY,
    SPELLED_MDY,
    N_SPELLINGS,
} Spelling;

enum { SPELLING_LIMIT = 440 }; /* bytes; no longer text is a number or a date */

/* What a value had that its plain spelling lacks. */
typedef struct {
    Amount amount;
    gboolean zoned;      /* a time named its zone, and was converted to UTC */
    gboolean short_year; /* two digits, which were taken for 1969 to 2068 */
} Notation;

/* Writes `text` plainly into `plain`, which has SPELLING_LIMIT bytes: a number with a point and no
 * groups, or a date as in base/date.h but with all its time. FALSE if it is nothing in that
 * spelling. */
gboolean spelling_read(Spelling spelling, const char *text, char *plain, Notation *notation);

/* Whether a date has only two digits for its year. */
gboolean spelling_lacks_century(const char *date);
