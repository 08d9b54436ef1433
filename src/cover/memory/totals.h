/* One aggregate's value, from the values of its solutions. */
#pragma once

#include "logic/literal.h"

typedef struct {
    Function function;
    guint64 count;
    long double sum;
    double least;
    double most;
    GArray *values; /* double; kept only to count the distinct ones */
} Totals;

Totals totals_new(Function function);
void totals_clear(Totals *totals);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Totals, totals_clear)

void totals_add(Totals *totals, double value);

/* Returns FALSE if the result is NULL. */
gboolean totals_result(const Totals *totals, double *result);
