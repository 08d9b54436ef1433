/* Which columns it makes sense to compare, as far as their names tell. */
#pragma once

#include <glib.h>

typedef enum {
    KINSHIP_NONE,    /* they measure different things, as education and payment do */
    KINSHIP_UNKNOWN, /* neither name tells what it measures */
    KINSHIP_WORD,    /* they share a word, as home_goals and away_goals do */
    KINSHIP_UNIT,    /* both are money, or quantities, or lengths of time in one unit, and so on */
} Kinship;

/* For two columns of numbers. */
Kinship kinship_of(const char *a, const char *b);

/* Whether a column of whole numbers may be set against a count of rows, or against one of days. */
gboolean kinship_counts_rows(const char *name);
gboolean kinship_counts_days(const char *name);

/* Whether two columns of text name one kind of thing, as billing_country and country do. A word
 * such as "status" means the same only in two rows of `one_table`. */
gboolean kinship_same_thing(const char *a, const char *b, gboolean one_table);
