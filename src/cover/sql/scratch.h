/* One connection's temporary tables: sets of examples, and a pack's solutions. */
#pragma once

#include "cover/engine.h"
#include "cover/sql/derived.h"
#include "sqlgen/select.h"

/* A connection keeps several sets, so that each changes little from one use to the next. */
typedef enum { SET_POSITIVES, SET_NEGATIVES, SET_ANY, N_SETS } SetName;

typedef struct {
    const Cover *cover;
    Db *db;
    SqlContext context;
    Bitset *held[N_SETS]; /* NULL until the table is made */
    gboolean has_tables;  /* without temporary tables, each query lists its examples ... */
    char *listed[N_SETS]; /* ... as these do */
    gboolean has_solutions;
    Derived derived;
    guint assumption; /* which call of cover_assume() that holds; 0 for none */
} Scratch;

void scratch_init(Scratch *scratch, const Cover *cover, Db *db);
/* Drops the tables. */
void scratch_clear(Scratch *scratch);

/* Splits `examples` into Bitsets, each few enough for scratch_hold(). */
GPtrArray *scratch_portions(const Scratch *scratch, const Bitset *examples);

/* Makes a set's table hold just `examples`. */
gboolean scratch_hold(Scratch *scratch, SetName set, const Bitset *examples, GError **error);

/* A query over a set's examples, each unified with `head`. The example's number is hv_e.id. */
Select *scratch_select_examples(const Scratch *scratch, SetName set, const Literal *head);

/* Stores the distinct values that the solutions of `select` give to the example and `variables`,
 * in place of the last such table. */
gboolean scratch_store_solutions(Scratch *scratch, const Select *select, VarSet variables,
                                 GError **error);

/* A query over what was stored for `source`, again with hv_e.id. */
Select *scratch_select_solutions(const Scratch *scratch, const Select *source, VarSet variables);
