/* A predicate, and the columns that hold its arguments. */
#pragma once

#include "base/column.h"

enum { ARITY_LIMIT = 128 };

/* A column of some table. */
typedef struct {
    const char *schema;
    const char *table;
    Column column;
} Origin;

/* Every string is interned. */
typedef struct {
    const char *predicate;
    const char *schema;
    const char *table; /* or view; NULL for a domain, and for a target that has no name yet */
    guint arity;
    Column *columns;
    const char *filter; /* an SQL condition that the table's rows must meet, or NULL */
    const char *query;  /* its rows, while it has no view yet; else NULL */
    gboolean anchors;   /* as a body's first literal it is the example's own row, one for each */
    /* Its last argument is a class. The first clause that holds gives it; the last always holds. */
    gboolean decides;
    /* Set only for a domain, the unary relation of all the values in these Origins. */
    GArray *origins;
    GPtrArray *definition; /* set only for a helper predicate: its Clauses, which it owns */
} Relation;

Relation *relation_new(const char *predicate, guint arity);
void relation_free(Relation *relation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Relation, relation_free)
