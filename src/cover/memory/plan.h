/* A body compiled to nested loops over indexes. It backtracks and keeps no intermediate result, so
 * no join can blow up memory, and it stops at the first success wherever that settles the matter.
 */
#pragma once

#include "cover/memory/steps.h"
#include "cover/memory/tables.h"

/* Compiles the pieces of one clause, and owns the steps. */
typedef struct {
    Tables *tables;
    const Column **columns; /* by variable, until plan_check() */
    GPtrArray *steps;
    GArray *constants; /* Code; the first has place VARIABLE_LIMIT */
    guint64 memo_bytes;
    VarSet head;
    VarSet keyed; /* variables that differ in each run, so a memo on one would never be read */
    /* If set, this literal reads `recent` in place of its relation's table, and goes first. */
    const Literal *recent_literal;
    MemoryTable *recent;
    gboolean counting; /* every solution matters, not just whether there is one */
    GError *error;     /* the first; it sticks, and the steps must then not be run */
} Plan;

/* `clause` gives the variables their columns. */
Plan *plan_new(Tables *tables, const Clause *clause);
void plan_free(Plan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Plan, plan_free)

/* A pattern that unifies an example with the head. */
const Pattern *plan_head(Plan *plan, const Literal *head);

/* Steps that start from values for `bound`. Without `wanted` they tell whether `body` has a
 * solution. With it they pass on at least one solution for each way of giving values to those
 * variables. */
const PlanStep *plan_body(Plan *plan, const Body *body, VarSet bound, const VarSet *wanted);

/* Ends the compiling, and fails if any of it has. */
gboolean plan_check(Plan *plan, GError **error);

/* Puts the constants into a frame. */
void plan_start(const Plan *plan, Frame *frame);
