/* Writes the task file for a question about a table. */
#pragma once

#include "base/notes.h"
#include "db/db.h"
#include "table/omissions.h"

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

/* Returns the text, which the caller frees. It comes from the catalog and a sample of the data.
 * Leaks are also reported through `notes`. */
char *discover_table(Db *db, const TableRequest *request, const Notes *notes, Omissions *omissions,
                     GError **error);
