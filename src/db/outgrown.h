/* Notices a column that was widened after a recursive view was made from it. Such a view, and the
 * table behind it, have fixed types, into which MySQL would round or cut the new values. PostgreSQL
 * does not let the column change, and SQLite cuts nothing, so there these functions do nothing. */
#pragma once

#include "base/column.h"
#include "db/script.h"

/* A column of a table or view, whose values a recursive view holds in a column of its own. */
typedef struct {
    const char *schema;
    const char *table;
    const char *column;
    const Column *holder;
} HeldColumn;

/* Adds a PHASE_CHECK step, which passes for as long as the column has its present kind and
 * collation, and is no wider than it is now or than its holder is. */
gboolean outgrown_add_check(Db *db, Script *script, HeldColumn held, GError **error);

/* The same for a view whose sources' old types were not recorded. The view of one of its clauses
 * shows their present types, and the step passes unless `view` would round values of those. */
void outgrown_add_comparison(Script *script, const char *schema, const char *view,
                             const char *clause_view);

/* Runs the stored checks of a view and of those that it reads. One that fails is an ERROR_INPUT
 * that says what to do. A view whose steps are absent, or hidden from this account, passes. */
gboolean outgrown_check(Db *db, const char *schema, const char *view, GError **error);

/* For a statement that failed on a value that does not fit: adds a line to `error` for each
 * outgrown view in the connection's schema. */
void outgrown_advise(Db *db, GError **error);
