#include "run/learn/table/errors.h"

#include <math.h>

#include "fit/spread.h"

typedef enum {
    SUM_ROWS,
    SUM_AMOUNTS,
    SUM_SQUARES,
    SUM_DISTANCES,
    SUM_BASELINE_SQUARES,
    SUM_BASELINE_DISTANCES,
    SUM_GAIN_SQUARES, /* a row's gain is the baseline's squared error less the scorecard's */
    SUM_VIEW_ROWS,
    SUM_VIEW_AMOUNTS,
    N_SUMS,
} Sum;

static const double CLEAR_GAIN = 2; /* in standard errors */

json_t *errors_of_fold(const Model *model, const TableExamples *examples, const Fold *fold,
                       const Bitset *covered)
{
    if (examples->amounts == NULL)
        return json_null();
    const double mean = spread_of(examples->amounts, fold->training).mean;
    g_autofree double *predictions = scorecard_totals(model->scorecard, examples->count);
    double sums[N_SUMS] = {0};
    BITSET_FOREACH (example, fold->held_out) {
        const double amount = examples->amounts[example];
        const double off = amount - predictions[example];
        const double baseline = amount - mean;
        sums[SUM_ROWS]++;
        sums[SUM_AMOUNTS] += amount;
        sums[SUM_SQUARES] += off * off;
        sums[SUM_DISTANCES] += fabs(off);
        sums[SUM_BASELINE_SQUARES] += baseline * baseline;
        sums[SUM_BASELINE_DISTANCES] += fabs(baseline);
        sums[SUM_GAIN_SQUARES] += pow(baseline * baseline - off * off, 2);
        sums[SUM_VIEW_ROWS] += bitset_has(covered, example);
        sums[SUM_VIEW_AMOUNTS] += bitset_has(covered, example) ? amount : 0;
    }
    json_t *list = json_array();
    for (Sum sum = 0; sum < N_SUMS; sum++)
        json_array_append_new(list, json_real(sums[sum]));
    return list;
}

json_t *errors_report(const json_t *folds, const Notes *notes)
{
    double sums[N_SUMS] = {0};
    for (size_t i = 0; i < json_array_size(folds); i++) {
        const json_t *own = json_object_get(json_array_get(folds, i), "errors");
        for (Sum sum = 0; sum < N_SUMS; sum++)
            sums[sum] += json_number_value(json_array_get(own, sum));
    }
    const double rows = MAX(sums[SUM_ROWS], 1);
    const double gain = sums[SUM_BASELINE_SQUARES] - sums[SUM_SQUARES];
    if (gain <= CLEAR_GAIN * sqrt(MAX(sums[SUM_GAIN_SQUARES] - gain * gain / rows, 0)))
        note(notes, NOTE_WARNING,
             "on the held-out rows the scorecard did not clearly beat always saying the mean, so "
             "do not rely on its predictions");
    return json_pack(
        "{sf sf sf sf sf so}", "rmse", sqrt(sums[SUM_SQUARES] / rows), "mae",
        sums[SUM_DISTANCES] / rows, "baseline_rmse", sqrt(sums[SUM_BASELINE_SQUARES] / rows),
        "baseline_mae", sums[SUM_BASELINE_DISTANCES] / rows, "mean", sums[SUM_AMOUNTS] / rows,
        "view_mean",
        sums[SUM_VIEW_ROWS] > 0 ? json_real(sums[SUM_VIEW_AMOUNTS] / sums[SUM_VIEW_ROWS])
                                : json_null());
}
