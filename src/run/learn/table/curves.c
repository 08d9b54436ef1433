#include "run/learn/table/curves.h"

#include <math.h>

#include "base/document.h"
#include "fit/bands.h"

static GArray *read_bands(const json_t *predictions)
{
    GArray *bands = g_array_new(FALSE, FALSE, sizeof(Band));
    size_t position = 0;
    json_t *stored = NULL;
    json_array_foreach (json_object_get(predictions, "bands"), position, stored) {
        Band band = {0};
        int examples = 0;
        if (json_unpack(stored, "[FiFFF]", &band.prediction, &examples, &band.rows, &band.positives,
                        &band.outcome) != 0)
            continue;
        band.examples = (guint)examples;
        g_array_append_val(bands, band);
    }
    return bands;
}

void curves_add_fold(json_t *progress, const Scorecard *scorecard, const TableExamples *examples,
                     const Bitset *held_out)
{
    const json_t *earlier = json_object_get(progress, "predictions");
    g_autoptr(GArray) bands = read_bands(earlier);
    g_autofree double *totals = scorecard_totals(scorecard, examples->count);
    BITSET_FOREACH (example, held_out) {
        const gboolean positive = bitset_has(examples->members[0], example);
        const double rows = examples->weights[positive ? 0 : 1];
        const gboolean is_amount = examples->amounts != NULL;
        const Band band = {is_amount ? totals[example] : logistic(totals[example]), 1, rows,
                           positive ? rows : 0,
                           rows * (is_amount ? examples->amounts[example] : positive)};
        g_array_append_val(bands, band);
    }
    bands_condense(bands);
    json_t *list = json_array();
    for (guint i = 0; i < bands->len; i++) {
        const Band *band = &g_array_index(bands, Band, i);
        json_array_append_new(list, json_pack("[fifff]", band->prediction, (int)band->examples,
                                              band->rows, band->positives, band->outcome));
    }
    json_object_set_new(progress, "predictions",
                        json_pack("{sI so}", "folds",
                                  (json_int_t)document_count(earlier, "folds") + 1, "bands", list));
}

/* A share of the total means nothing if some amounts are negative. */
static gboolean amounts_have_shares(const TableExamples *examples)
{
    for (guint i = 0; examples->amounts != NULL && i < examples->count; i++) {
        if (examples->amounts[i] < 0)
            return FALSE;
    }
    return examples->amounts != NULL;
}

static json_t *gains_json(const GArray *bands, gboolean of_amounts)
{
    static const double PARTS = 1e6; /* shares are rounded, to keep the result short */
    double shares[GAINS_STEPS + 1];
    if (!bands_gains(bands, of_amounts, shares))
        return json_null();
    json_t *list = json_array();
    for (guint i = 0; i <= GAINS_STEPS; i++)
        json_array_append_new(list, json_real(round(shares[i] * PARTS) / PARTS));
    return json_pack("{ss so}", "of", of_amounts ? "value" : "positives", "shares", list);
}

static json_t *calibration_json(const GArray *bands)
{
    g_autoptr(GArray) groups = bands_calibration(bands);
    json_t *list = json_array();
    for (guint i = 0; i < groups->len; i++) {
        const Band *group = &g_array_index(groups, Band, i);
        json_array_append_new(list, json_pack("{sf sf sI si}", "predicted", group->prediction,
                                              "actual", group->outcome / group->rows, "rows",
                                              (json_int_t)llround(group->rows), "examples",
                                              (int)group->examples));
    }
    return list;
}

json_t *curves_report(const json_t *progress, const TableExamples *examples, guint n_folds)
{
    const json_t *predictions = json_object_get(progress, "predictions");
    g_autoptr(GArray) bands = read_bands(predictions);
    if (document_count(predictions, "folds") != n_folds || bands->len == 0)
        return json_pack("{sn sn}", "gains", "calibration");
    return json_pack("{so so}", "gains", gains_json(bands, amounts_have_shares(examples)),
                     "calibration", calibration_json(bands));
}
