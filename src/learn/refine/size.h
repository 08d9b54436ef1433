/* How large a clause is, and what that costs it. */
#pragma once

#include "learn/refine/extension.h"

typedef struct {
    guint length; /* its literals or, in a task on a table, its conditions */
    double cost;  /* there, the logarithm of the number of clauses like it that could be tried; else
                     0 */
} Size;

/* The cost of one condition of each Tier. */
typedef struct {
    double of[N_TIERS];
} Costs;

/* From the Extensions of the anchor. Each tier gets an equal share of the chance of a false rule,
 * so thousands of aggregates do not make the few plain columns harder to believe. */
Costs costs_of(const GPtrArray *extensions);

Size size_of(const Task *task, const Costs *costs, const Clause *clause);

/* The size of a clause after a shape has been added. */
Size size_after(const Task *task, const Costs *costs, Size before, const Extension *extension,
                const Shape *shape);
