/* A question about a table, as the user has put it. */
#pragma once

#include <glib.h>

/* Lists are separated by commas. Any string but the first may be NULL. */
typedef struct {
    const char *table;
    const char *positive;
    const char *class_column; /* in place of `positive` */
    const char *value;        /* likewise */
    const char *where;
    const char *train_where;
    const char *as_of; /* a column, or a date */
    const char *key;
    const char *exclude; /* each is TABLE, TABLE.COLUMN, or a column of the table */
    const char *include;
    const char *joins; /* a line for each --join */
    gboolean negation;
} TableRequest;

static inline int table_request_count_questions(const TableRequest *request)
{
    return (request->positive != NULL) + (request->class_column != NULL) + (request->value != NULL);
}
