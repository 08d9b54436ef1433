/* A value that a rule tests, and the words for a test on it. All texts are interned. */
#pragma once

#include "logic/literal.h"

typedef struct {
    const char *name;    /* as an operand: "age", "the sum of amount over its rows in orders" */
    const char *subject; /* at the start of a test: "among its rows in orders, the sum of amount" */
    const char *denial;  /* if the name is a statement, 1 or 0: its opposite */
    /* Only a count has these, as in "has" 2 "rows in orders". */
    const char *verb;
    const char *one;
    const char *many;
    gboolean is_date;
    gboolean is_text;
    gboolean is_long; /* it has conditions of its own, so needs brackets beside others */
} Quantity;

/* The name of the moment at which a view is read. */
extern const char QUANTITY_NOW[];

/* `table` may be "". */
Quantity quantity_of_column(const Column *column, const char *table);

/* A constant, as SQL spells it. */
const char *quantity_constant(Term term);

const char *quantity_operand(const Quantity *quantity);

/* What a comparison, a list, a range or a test for NULL says. `other` is the variable that a
 * comparison has on its right, or NULL. */
const char *quantity_test(const Quantity *quantity, const Literal *test, const Quantity *other);

/* The same with one row's values, which are NULL for SQL's: "age is 40; needs at least 64". */
const char *quantity_fact(const Quantity *quantity, const char *value, const Literal *test,
                          const Quantity *other, const char *other_value);
