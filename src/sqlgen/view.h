/* The SQL that views are made of. Every function returns text that the caller frees. */
#pragma once

#include "sqlgen/select.h"

typedef enum {
    ROWS_ALL = 0,
    ROWS_DISTINCT = 1 << 0,
    ROWS_CAST = 1 << 1, /* every column has exactly the type of the head's column */
    ROWS_FLAT = 1 << 2, /* joins only, for a recursive query may not name itself in a subquery */
} RowsFlags;

/* The rows that a clause derives, under the column names of its head. A head variable that the
 * body does not bind gives NULL. `flags` is a set of RowsFlags. */
char *view_clause_rows(const SqlContext *context, const Clause *clause, guint flags);

/* The distinct rows of several clauses with the same head or, if that decides, the first that holds
 * for each key. */
char *view_union_rows(const SqlContext *context, const Theory *clauses);

/* The statement that makes or replaces a view. On SQLite the old one must be dropped first. */
char *view_create(Dialect dialect, const char *schema, const char *name, const char *rows);
