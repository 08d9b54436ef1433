/* Finds the columns that give the label away. */
#pragma once

#include "schema/schema.h"

/* Hides every column that the SQL `condition` names: of the subject, and of any table that it
 * names too. */
void leaks_hide_named(const Schema *schema, const char *condition);

/* The examples of each class, as conditions on the subject's rows, and how many there are. */
typedef struct {
    const char *filters[2]; /* negatives, positives */
    guint64 counts[2];
} Classes;

/* Sets leaks[c] for each column of a member that alone gets all but a twentieth of the rarer class
 * right. `join` links the member to the subject, or is NULL for the subject itself. */
gboolean leaks_find(const Schema *schema, guint member, const Property *join,
                    const Classes *classes, gboolean *leaks, GError **error);
