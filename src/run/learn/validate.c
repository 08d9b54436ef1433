#include "run/learn/validate.h"

#include <math.h>

#include "base/deadline.h"
#include "learn/sample.h"

enum {
    DEFAULT_FOLDS = 5,
    ENOUGH_FOR_ONE_FOLD = 2000, /* examples of the rarer class */
};

Validation validation_plan(guint folds, const Task *task, Counts examples)
{
    const guint size = examples.positives + examples.negatives;
    if (folds != UNBOUNDED)
        return (Validation){.n_folds = MIN(folds, size), .n_tested = MIN(folds, size)};
    if (!task_is_on_table(task))
        return (Validation){0};
    return (Validation){
        .n_folds = DEFAULT_FOLDS,
        .n_tested =
            MIN(examples.positives, examples.negatives) >= ENOUGH_FOR_ONE_FOLD ? 1 : DEFAULT_FOLDS};
}

static void add_counts(Counts *sum, Counts counts)
{
    sum->positives += counts.positives;
    sum->negatives += counts.negatives;
}

static gboolean test_fold(Validation *validation, Learner *learner, Cover *cover, const Task *task,
                          const Bitset *fold, GError **error)
{
    g_autoptr(Bitset) training = bitset_copy(cover_all(cover));
    bitset_subtract(training, fold);
    g_auto(Learned) learned = {0};
    g_auto(Tally) tally = {0};
    if (!learner_learn(learner, training, &learned, error) ||
        !tally_count(cover, task, learned.theory, fold, &tally, error))
        return FALSE;
    add_counts(&validation->covered, tally.covered);
    add_counts(&validation->total, tally.total);
    validation->n_rules += learned.theory->len;
    return TRUE;
}

gboolean validation_run(Validation *validation, Learner *learner, Cover *cover, const Task *task,
                        SearchSettings *settings, gint64 share, GError **error)
{
    if (validation->n_tested == 0)
        return TRUE;
    g_autoptr(GPtrArray) folds = sample_folds(cover, validation->n_folds, settings->seed);
    const SearchSettings before = *settings;
    settings->notes = NULL;
    settings->on_candidate = NULL;
    settings->resumed = NULL;
    settings->on_milestone = NULL;
    gboolean ok = TRUE;
    for (guint i = 0; ok && i < validation->n_tested; i++) {
        note(before.notes, NOTE_PROGRESS, "testing on held-out fold %u of %u", i + 1,
             validation->n_folds);
        settings->deadline = deadline_in(share);
        ok = test_fold(validation, learner, cover, task, folds->pdata[i], error);
    }
    *settings = before;
    return ok;
}

/* Wilson's interval of a proportion. F1 is 2J / (1 + J) for the proportion J = tp / (tp + fp + fn).
 */
static json_t *interval_json(double hits, double trials, gboolean as_f1)
{
    static const double z = 1.959964;
    if (trials == 0)
        return json_null();
    const double centre = (hits + z * z / 2) / (trials + z * z);
    const double reach = z * sqrt(hits * (trials - hits) / trials + z * z / 4) / (trials + z * z);
    double values[] = {hits / trials, MAX(centre - reach, 0), MIN(centre + reach, 1)};
    for (gsize i = 0; as_f1 && i < G_N_ELEMENTS(values); i++)
        values[i] = 2 * values[i] / (1 + values[i]);
    return json_pack("{sf sf sf}", "value", values[0], "low", values[1], "high", values[2]);
}

json_t *validation_json(const Validation *validation)
{
    return validation->n_tested > 0 ? tally_matrix_json(validation->covered, validation->total)
                                    : json_null();
}

json_t *validation_summary_json(const Validation *validation)
{
    if (validation->n_tested == 0)
        return json_null();
    const double tp = validation->covered.positives;
    const double fp = validation->covered.negatives;
    const double positives = validation->total.positives;
    return json_pack(
        "{si si sf sf so so so}", "folds", (int)validation->n_folds, "tested",
        (int)validation->n_tested, "mean_rules", (double)validation->n_rules / validation->n_tested,
        "base_rate", positives / (positives + validation->total.negatives), "precision",
        interval_json(tp, tp + fp, FALSE), "recall", interval_json(tp, positives, FALSE), "f1",
        interval_json(tp, positives + fp, TRUE));
}
