/* Recursive rules in SQL, evaluated as they are written. A group is the clauses of one or more
 * predicates that depend on each other. */
#pragma once

#include "db/script.h"
#include "sqlgen/select.h"

/* The distinct head relations of a group, in order. */
GPtrArray *recursion_heads(const Theory *group);

/* Whether a recursive query can express the group: it has one predicate, a clause without
 * recursion, and no clause that recurs twice. */
gboolean recursion_is_linear(const Theory *group);

/* The rows of a linear group, as a recursive query. The caller frees it. */
char *recursion_query(Dialect dialect, const Theory *group);

/* Adds the steps that compute the group in temporary tables, which on MySQL go in `schema`. Each
 * round joins only the rows that the last one found, and adds only new rows. */
void recursion_add_fixpoint(Script *script, const char *schema, const Theory *group);

/* A temporary table of that script, as SQL text that the caller frees. */
typedef enum {
    FIXPOINT_ALL,     /* the result */
    FIXPOINT_LAST,    /* the rows that the last round added; empty at the end */
    FIXPOINT_PENDING, /* the rows that this round has derived */
} FixpointTable;
char *recursion_table(Dialect dialect, const char *schema, const Relation *relation,
                      FixpointTable which);

/* Adds the steps that make a table for the relation's rows, with an index on them all. */
void recursion_add_table(Script *script, Phase phase, const char *schema, const char *name,
                         const Relation *relation);
