/* The one compiler from literals to SQL, for scoring and for views.
 *
 * Literals that give a value to a wanted variable become joins. Each other part of the body becomes
 * an EXISTS test, so independent parts never multiply each other's rows. A nested body becomes a
 * subquery, which may add a table to an enclosing query. */
#pragma once

#include "sqlgen/select_state.h"

/* Joins every relation literal of `body`, and tests the rest. */
void select_join(Select *select, const Body *body);

/* Joins the body's one relation literal so that a row without a match stays, with NULL in the
 * literal's variables. The other literals are tests that a match must pass. */
void select_join_optional(Select *select, const Body *body);

/* Requires that the `whole` body has a solution, and gives a value to each variable in `wanted`. */
void select_require(Select *select, const Body *whole, VarSet wanted);

/* The condition that `body` has a solution, given the variables that have values. The caller frees
 * it. */
char *select_condition(const Select *select, const Body *body);

/* The value that a body with at most one solution gives to a variable, or NULL if it has none, as
 * SQL that the caller frees. Sets `column` to what a derived table makes of that. */
char *select_look_up(const Select *select, const Body *body, guint variable, Column *column);
