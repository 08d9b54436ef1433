#include "run/learn/validation.h"

#include <math.h>

#include "run/confusion.h"
#include "run/tally.h"

static json_t *estimate_json(Estimate estimate)
{
    return isnan(estimate.value) ? json_null()
                                 : json_pack("{sf sf sf}", "value", estimate.value, "low",
                                             estimate.low, "high", estimate.high);
}

static json_t *summary_json(const Validation *validation)
{
    const guint *cells = validation->confusion;
    const Outcome outcome = {{cells[0], cells[2]},
                             {cells[0] + cells[1], cells[2] + cells[3]},
                             {validation->weights[1], validation->weights[0]},
                             validation->excess_covered,
                             {validation->excess[0], validation->excess[1]}};
    const double positives = outcome.total.positives * outcome.weights[1];
    return json_pack(
        "{ss si si sf sf so so so so so}", "split", "random", "folds",
        (int)validation->plan.n_folds, "tested", (int)validation->plan.n_tested, "mean_rules",
        (double)validation->n_rules / validation->plan.n_tested, "base_rate",
        positives / (positives + outcome.total.negatives * outcome.weights[0]), "precision",
        estimate_json(measure_widen(measure_precision(&outcome), validation->precision_deviation)),
        "recall", estimate_json(measure_recall(&outcome)), "f1",
        estimate_json(measure_f1(&outcome)), "mcc", estimate_json(measure_correlation(&outcome)),
        "auc",
        estimate_json(
            measure_widen(measure_auc(validation->ranking, &outcome), validation->auc_deviation)));
}

static void describe_split(const Validation *validation, json_t *summary)
{
    const Split *split = validation->split;
    if (split != NULL)
        json_object_update_new(summary,
                               json_pack("{ss ss ss? sb}", "split", SPLIT_NAMES[split->kind], "why",
                                         split->why, "group",
                                         split->grouping != NULL ? split->grouping->name : NULL,
                                         "sampled", validation->sampled));
}

void validation_report(const Validation *validation, const Task *task, const Notes *notes,
                       json_t *result)
{
    json_object_set_new(result, "held_out", json_null());
    json_object_set_new(result, "validation", json_null());
    if (validation->plan.n_tested == 0)
        return;
    if (validation->n_late > 0)
        note(notes, NOTE_WARNING,
             "--run-time cut the search short in %u of %u folds, so the held-out figures may be "
             "too low",
             validation->n_late, validation->plan.n_tested);
    const gsize n_cells = (gsize)validation->n_classes * validation->n_classes;
    g_autofree guint *rows = g_new0(guint, MAX(n_cells, 4));
    for (gsize i = 0; i < n_cells; i++)
        rows[i] = (guint)lround(validation->confusion[i] *
                                validation->weights[i / validation->n_classes]);
    if (task->subject.classes != NULL) {
        confusion_report(result, "held_out", task->subject.classes, rows);
        describe_split(validation, json_object_get(result, "held_out"));
        return;
    }
    json_object_set_new(result, "held_out",
                        tally_matrix_json((Counts){rows[0], rows[2]},
                                          (Counts){rows[0] + rows[1], rows[2] + rows[3]}));
    json_object_set_new(result, "validation", summary_json(validation));
    describe_split(validation, json_object_get(result, "validation"));
}
