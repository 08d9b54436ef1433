/* Finds the columns that give the label away. */
#pragma once

#include "schema/schema.h"

enum { LEAK_LEAST_ROWS = 10 }; /* of each class; fewer prove nothing */

/* The examples of each class, as conditions on the subject's rows, and how many there are. */
typedef struct {
    const char *filters[2]; /* negatives, positives */
    guint64 counts[2];
    guint64 n_unknown; /* the rows that could be examples, but for which the condition is NULL */
} Classes;

typedef struct {
    const Schema *schema;
    guint member;
    const Property *join;  /* that links the member to the subject; NULL for the subject itself */
    const ColumnList *key; /* the subject's */
    /* Under --as-of: the member's rows count only if `dated` is before the example's `as_of`. */
    const Column *dated;
    const Column *as_of;
    gboolean computed; /* the label compares columns, so two of the subject's numbers may too */
} LeakSearch;

typedef struct {
    gboolean found;
    const char *partner; /* the other column, if it takes two */
} Leak;

/* Sets a Leak for each column of the member. A column leaks if it gets all but a twentieth of the
 * rarer class right: alone or, in the subject, by the days from another date or by being above
 * another number. */
gboolean leaks_find(const LeakSearch *search, const Classes *classes, Leak *leaks, GError **error);
