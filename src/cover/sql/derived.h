/* What a learned theory derives, held in temporary tables so that queries can read the target. */
#pragma once

#include "db/db.h"
#include "logic/clause.h"

/* One predicate's fixpoint, in the temporary tables of one connection. */
typedef struct {
    Db *db;
    const char *schema;
    const Relation *relation;
} Derived;

/* Computes it, in place of an earlier one. `extra` is a query for further rows, which derive
 * nothing, or NULL. */
gboolean derived_compute(const Derived *derived, const Theory *clauses, const char *extra,
                         GError **error);

/* A SqlContext's `table_for` that reads the relation from the Derived in `data`. */
char *derived_table_for(const Relation *relation, guint occurrence, const void *data);
