/* Finds the narrowest column type that holds every value of a file's column exactly. */
#pragma once

#include "base/column.h"
#include "db/sql.h"
#include "format/data_file.h"

typedef struct {
    guint64 n_values;  /* other than markers */
    guint64 n_markers; /* words such as "?" and "NA", which among numbers or dates mean NULL */
    guint64 n_numbers;
    guint64 n_dates;
    gboolean has_time;
    gboolean has_exponent;
    gboolean overflows; /* a whole number does not fit in 64 bits */
    guint characters;
    guint whole_digits;
    guint scale;
    guint significant_digits;
} Profile;

/* `markers` says whether the cell may be one. */
void profile_add(Profile *profile, Cell cell, gboolean markers);

/* The column for a new table, with room to spare. It has no name yet. */
Column profile_column(const Profile *profile, Dialect dialect);

/* The least column of the kind of `existing` that holds the values, or one of COLUMN_UNKNOWN. */
Column profile_needs(const Profile *profile, const Column *existing, Dialect dialect);

/* The constant to store for a cell in `column`; NULL for a missing value. The caller frees it. */
char *profile_value(Cell cell, const Column *column, gboolean markers);
