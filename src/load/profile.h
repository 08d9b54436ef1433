/* Finds how a file's column is spelled, and the narrowest type that holds every value exactly. */
#pragma once

#include "base/column.h"
#include "db/sql.h"
#include "format/data/data_file.h"
#include "format/data/spelling.h"

/* A value that a message can show. */
typedef struct {
    char *text; /* cut short if it is long; NULL if there is no such value */
    gboolean quoted;
    Place place;
} Sample;

/* The kinds of value of which a message may show the first. */
typedef enum {
    SAMPLE_MISFIT,        /* the spelling cannot read it */
    SAMPLE_BEYOND_DOUBLE, /* it has more digits than floating point keeps */
    SAMPLE_ABRIDGED,      /* 4.11111E+15, as a spreadsheet writes a long id */
    SAMPLE_WITH_UNIT,
    SAMPLE_ACCOUNTING,
    SAMPLE_DASHED,
    SAMPLE_ZONED,
    SAMPLE_SHORT_YEAR,
    N_SAMPLE_KINDS,
} SampleKind;

/* What the values are, if they are read in one Spelling. */
typedef struct {
    guint64 n_read; /* once it has a misfit, only while no other spelling fits */
    gboolean has_time;
    gboolean has_exponent;
    gboolean overflows; /* a whole number does not fit in 64 bits */
    guint whole_digits;
    guint scale;
    guint significant_digits;
    char unit[UNIT_LIMIT]; /* the one currency, or "%", that the values have */
    gboolean has_bare;     /* a number other than zero has no unit */
    guint64 n_accounting;  /* negatives such as (5) */
    guint64 n_zoned;
    guint64 n_like_misfit; /* values that are the same text as the first misfit */
    Sample first[N_SAMPLE_KINDS];
} Interpretation;

typedef struct {
    guint64 n_values;   /* other than markers */
    guint64 n_markers;  /* words such as "?" and "NA", which stand for NULL */
    guint64 n_doubtful; /* of those, the ones that may be words in a column of text */
    guint characters;
    gboolean has_digits_first; /* some value starts as a number or a date does */
    Interpretation as[N_SPELLINGS];
    Sample doubt;      /* the first value that two spellings read differently */
    GArray *samples;   /* Sample: the first values, or NULL */
    Spelling spelling; /* the one to go by; set before the profile is asked for a column */
} Profile;

/* How the cells of a file are to be taken. */
typedef struct {
    gboolean loose;      /* as in CSV; a fact has no markers, and only the plain spellings */
    const char *markers; /* separated by commas, in place of the usual ones; may be NULL */
} CellStyle;

/* Whether a cell is empty, or is a marker that would be NULL among numbers. */
gboolean profile_is_missing(const char *text, CellStyle style);

void profile_add(Profile *profile, Cell cell, CellStyle style, Place place);

/* Frees the values that it has kept. */
void profile_clear(Profile *profile);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Profile, profile_clear)

/* Whether there are values, and the spelling reads them all. */
gboolean profile_fits(const Profile *profile, Spelling spelling);

/* The column for a new table, with room to spare. It has no name yet. */
Column profile_column(const Profile *profile, Dialect dialect);

/* The least column of the kind of `existing` that holds the values, or one of COLUMN_UNKNOWN. */
Column profile_needs(const Profile *profile, const Column *existing, Dialect dialect);

/* The constant to store for a cell in `column`, which may be written into `plain`; NULL for a
 * missing value. */
const char *profile_value(const Profile *profile, Cell cell, CellStyle style, const Column *column,
                          char plain[SPELLING_LIMIT]);
