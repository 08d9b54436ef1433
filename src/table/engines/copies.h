/* The memory engine's copies of tables. Of a large table, a sample of the examples needs only the
 * rows that it reaches. */
#pragma once

#include "table/engines/engine.h"

/* The rows of one table: all, or those with certain values in one column. */
typedef struct {
    const TaskLine *line;
    int column;          /* -1 for all rows */
    GHashTable *fetched; /* the Codes that have been asked for */
    CodedTable *rows;
    double *moments[ARITY_LIMIT]; /* by column and row, made on demand */
} Copy;

typedef struct {
    const PathSetup *setup;
    Budget budget;
    GPtrArray *copies;
} Copies;

/* Reads the rows of every hop of every path. */
gboolean copies_read(Copies *copies, const PathSetup *setup, GError **error);
void copies_clear(Copies *copies);

/* The copy that holds a hop's rows. */
Copy *copies_for(const Copies *copies, const Path *path, guint hop);

/* By row, date_moment() of a column of dates. */
const double *copy_moments(const Copies *copies, Copy *copy, guint column);
