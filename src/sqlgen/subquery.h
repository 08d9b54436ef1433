/* Nested bodies as SQL expressions. All functions return text that the caller frees, and may add a
 * table to an enclosing query. */
#pragma once

#include "sqlgen/select.h"

/* The condition that `body` has a solution or, if `negated`, that it has none. */
char *subquery_exists(const Select *select, const Body *body, gboolean negated);

/* The value of a LITERAL_AGGREGATE. */
char *subquery_aggregate(const Select *select, const Literal *literal);

/* The value that a body with at most one solution gives to a variable, or NULL if it has none. Sets
 * `column` to what a derived table makes of that. */
char *subquery_value(const Select *select, const Body *body, guint variable, Column *column);
