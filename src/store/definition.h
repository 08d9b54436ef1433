/* Turns clauses into views: one for each clause, and one for each predicate. Background rules and
 * learned theories both come this way. */
#pragma once

#include "logic/clause.h"
#include "store/refresh.h"

typedef struct {
    /* Of one predicate, or of several that depend on each other. The table of a head's relation is
     * the name of the predicate's view. So it is for a helper, whose view belongs to the
     * predicate that uses it. */
    const Theory *clauses;
    const GPtrArray *clause_views; /* by clause: an interned name, or NULL for no view */
    /* For a theory: writes its rows in the rules table, in a transaction. From then on the SQL
     * condition `committed` holds. NULL for background rules. */
    gboolean (*commit)(void *data, Form form, GError **error);
    void *commit_data;
    const char *committed;
    /* A further view that belongs to the first predicate and changes in the same step, or NULL. */
    const char *companion;
    const char *companion_rows; /* NULL if this definition has none, so that an old one goes */
} Definition;

/* Makes the views, in place of the predicates' earlier ones. Call it between store_begin() and
 * store_end(). A predicate's view never depends on a clause's, so it changes in one step. */
gboolean definition_install(const Store *store, const Definition *definition, Form *form,
                            GError **error);

/* Drops what is left of the predicates' earlier definitions. */
gboolean definition_tidy(const Store *store, const Definition *definition, GError **error);

/* Drops the views of a group's predicates, and all that belongs to them. */
gboolean definition_drop(const Store *store, const GPtrArray *views, GError **error);
