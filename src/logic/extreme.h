/* How a body says "the latest row", or "the first": it starts with some rows, and later says that
 * no other such row has a later date and that this one has a date. */
#pragma once

#include "logic/literal.h"

typedef struct {
    guint n_rows;   /* the first literals, which give the rows */
    guint position; /* of the negation; the test for a date comes next */
    Term date;
    gboolean latest;
} Extreme;

/* `known` are the variables that have their values from outside the body. */
gboolean extreme_find(const Body *body, VarSet known, Extreme *extreme);

/* The literals that test the row once it has been picked. */
Body *extreme_tests(const Body *body, const Extreme *extreme);
