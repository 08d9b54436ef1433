#include "cover/memory/aggregate.h"

#include <math.h>

void aggregate_gather(const PlanStep *step, Frame *frame)
{
    Totals *totals = frame->gathering;
    totals->n_solutions++;
    const Code code = step->dictionary != NULL ? frame->codes[step->left] : CODE_NULL;
    if (code == CODE_NULL)
        return;
    const double value = step->left_computed ? frame->numbers[step->left]
                                             : dictionary_magnitudes(step->dictionary)[code];
    totals->n_values++;
    totals->sum += value;
    totals->least = MIN(totals->least, value);
    totals->most = MAX(totals->most, value);
    if (totals->values != NULL) {
        const double identity = step->left_computed ? value : code;
        g_array_append_val(totals->values, identity);
    }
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

static Totals run_pass(const PlanStep *step, Frame *frame)
{
    g_autoptr(GArray) values =
        step->function == FUNCTION_DISTINCT ? g_array_new(FALSE, FALSE, sizeof(double)) : NULL;
    Totals totals = {.least = INFINITY, .most = -INFINITY, .values = values};
    Totals *outer = frame->gathering;
    frame->gathering = &totals;
    plan_run(step->inner, frame);
    frame->gathering = outer;
    if (values != NULL)
        totals.n_values = count_distinct(values);
    totals.values = NULL;
    return totals;
}

gboolean aggregate_compute(const PlanStep *step, Frame *frame, double *result)
{
    const Totals totals = run_pass(step, frame);
    switch (step->function) {
    case FUNCTION_COUNT:
        *result = (double)totals.n_solutions;
        return TRUE;
    case FUNCTION_DISTINCT:
        *result = (double)totals.n_values;
        return TRUE;
    case FUNCTION_SUM:
        *result = aggregate_round((double)totals.sum);
        return TRUE;
    case FUNCTION_AVG:
        *result = totals.n_values > 0 ? aggregate_round((double)(totals.sum / totals.n_values)) : 0;
        return totals.n_values > 0;
    default:
        *result = step->function == FUNCTION_MIN ? totals.least : totals.most;
        return totals.n_values > 0;
    }
}
