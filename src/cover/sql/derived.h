/* What a learned theory derives, in a form that queries can read as the target. */
#pragma once

#include "db/db.h"
#include "logic/clause.h"

/* One predicate's fixpoint: in the temporary tables of one connection or, where those are not to be
 * had, as a query that lists its rows. */
typedef struct {
    Db *db;
    const char *schema;
    const Relation *relation;
    char *listed; /* that query, or NULL */
} Derived;

void derived_clear(Derived *derived);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Derived, derived_clear)

/* Computes it, in place of an earlier one. `extra` is a query for further rows, which derive
 * nothing, or NULL. */
gboolean derived_compute(Derived *derived, const Theory *clauses, const char *extra,
                         GError **error);

/* A SqlContext's `table_for` that reads the relation from the Derived in `data`. */
char *derived_table_for(const Relation *relation, guint occurrence, const void *data);

/* A query for a theory's rows that any connection can run. The caller frees it. */
char *derived_query(Db *db, const Theory *clauses, GError **error);

/* The same for each of some distinct Relations, given clauses that may define several predicates by
 * each other. The queries list the rows. */
GPtrArray *derived_queries(Db *db, const Theory *clauses, const GPtrArray *relations,
                           GError **error);
