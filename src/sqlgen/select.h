/* The one compiler from literals to SQL, for scoring and for views.
 *
 * A Select is a SELECT statement under construction. Literals that give a value to a wanted
 * variable become joins. Each other part of the body becomes an EXISTS test, so independent parts
 * never multiply each other's rows. */
#pragma once

#include "db/sql.h"
#include "logic/clause.h"

typedef struct {
    Dialect dialect;
    /* May name the table that stands for a relation, as SQL text that the caller frees; NULL keeps
     * the relation's own. `occurrence` counts that relation's literals in the statement from 0. */
    char *(*table_for)(const Relation *relation, guint occurrence, const void *data);
    const void *data;
} SqlContext;

typedef struct Select Select;

/* `context` must outlive it. */
Select *select_new(const SqlContext *context);
void select_free(Select *select);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Select, select_free)

/* Adds to the FROM clause: at first a table and its alias, and later a whole JOIN. Our own aliases
 * start with "hv_". */
void select_from(Select *select, const char *table);

/* Makes `term` stand for `expression`, a stored value of `column`. If the term is a constant or a
 * bound variable, that is a condition. */
void select_unify(Select *select, Term term, const Column *column, const char *expression);

/* Adds a condition, in the format of sql_add(). */
void select_where(Select *select, const char *format, ...);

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

/* The comparable expression of a variable, and its column. NULL if it has no value. */
const char *select_value(const Select *select, guint variable);
const Column *select_column(const Select *select, guint variable);

/* "SELECT `columns` FROM ...". The caller frees it. */
char *select_text(const Select *select, const char *columns);
