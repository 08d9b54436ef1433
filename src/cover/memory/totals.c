#include "cover/memory/totals.h"

#include <math.h>

Totals totals_new(Function function)
{
    Totals totals = {.function = function, .least = INFINITY, .most = -INFINITY};
    if (function == FUNCTION_DISTINCT)
        totals.values = g_array_new(FALSE, FALSE, sizeof(double));
    return totals;
}

void totals_clear(Totals *totals)
{
    g_clear_pointer(&totals->values, g_array_unref);
}

void totals_add(Totals *totals, double value)
{
    totals->count++;
    totals->sum += value;
    totals->least = MIN(totals->least, value);
    totals->most = MAX(totals->most, value);
    if (totals->values != NULL)
        g_array_append_val(totals->values, value);
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static guint count_distinct(GArray *values)
{
    g_array_sort(values, compare_doubles);
    guint count = 0;
    for (guint i = 0; i < values->len; i++)
        count += i == 0 || g_array_index(values, double, i) != g_array_index(values, double, i - 1);
    return count;
}

gboolean totals_result(const Totals *totals, double *result)
{
    switch (totals->function) {
    case FUNCTION_COUNT:
        *result = (double)totals->count;
        return TRUE;
    case FUNCTION_DISTINCT:
        *result = count_distinct(totals->values);
        return TRUE;
    case FUNCTION_SUM:
        *result = aggregate_round((double)totals->sum);
        return TRUE;
    case FUNCTION_AVG:
        *result = totals->count > 0 ? aggregate_round((double)(totals->sum / totals->count)) : 0;
        return totals->count > 0;
    default:
        *result = totals->function == FUNCTION_MIN ? totals->least : totals->most;
        return totals->count > 0;
    }
}
