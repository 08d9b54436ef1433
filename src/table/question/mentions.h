/* The tables and columns that an SQL condition on the subject's rows names. It knows enough of SQL
 * to follow aliases and subqueries. A name that it cannot place counts for every table that has it.
 */
#pragma once

#include "schema/schema.h"

typedef enum {
    MENTION_NONE,
    MENTION_JOINED, /* only to tie a subquery's rows to others */
    MENTION_TESTED,
} Mention;

typedef struct {
    gboolean queried; /* a subquery reads the table */
    Mention columns[ARITY_LIMIT];
} Mentions;

/* By member. The caller frees it. */
Mentions *mentions_find(const Schema *schema, const char *condition);
