#include "run/learn/table/folds.h"

#include <math.h>

#include "base/deadline.h"
#include "base/document.h"
#include "base/interrupt.h"
#include "run/learn/table/curves.h"
#include "run/learn/table/errors.h"
#include "run/learn/validation.h"

/* These were set with the benchmark `intervals`. Each fold's rows teach the other folds, so their
 * errors are not independent, and the variance is larger by this multiple of itself. A rule's
 * precision also hangs on where its thresholds happen to fall. */
static const double SHARED_TRAINING = 0.5;
static const double SHIFTING_THRESHOLDS = 0.7;
/* How far a figure moves, in log-odds, as the base rate moves by one. */
static const double PRECISION_DRIFT = 1.3;
static const double AUC_DRIFT = 0.25;

static Bitset *covered_by(const Model *model, const Bitset *examples)
{
    Bitset *any = bitset_new(examples->size);
    for (guint i = 0; i < model->votes->len; i++) {
        g_autoptr(Bitset) own =
            conjunction_cover(&g_array_index(model->votes, Vote, i).rule, examples);
        bitset_unite(any, own);
    }
    return any;
}

/* A half on either side keeps the log-odds finite. */
json_t *table_folds_fit(const Model *model, const TableExamples *examples, const Bitset *training,
                        const Clusters *clusters)
{
    g_autoptr(Bitset) covered = covered_by(model, training);
    const guint hits = bitset_count_both(covered, examples->members[0]);
    const Ranking ranking = model_rank(model, examples, training);
    const double auc = ranking.pairs > 0 ? ranking.ordered / ranking.pairs : 0.5;
    const double size = bitset_count(training);
    json_t *fit =
        json_pack("{sf sf}", "precision", log((hits + 0.5) / (bitset_count(covered) - hits + 0.5)),
                  "auc", log((auc * size + 0.5) / ((1 - auc) * size + 0.5)));
    if (clusters != NULL)
        json_object_update_new(
            fit,
            json_pack("{sf sf}", "answers",
                      clusters_dependence(clusters, training, covered).correlation, "errors",
                      clusters_dependence(clusters, covered, examples->members[0]).correlation));
    return fit;
}

static json_t *test_fold(Matrix *matrix, const TableSettings *settings, const Split *split,
                         guint number, json_t *progress, gint64 deadline, GError **error)
{
    const TableExamples *examples = matrix_examples(matrix);
    const Bitset *fold = split_fold(split, number)->held_out;
    const Bitset *training = split_fold(split, number)->training;
    g_auto(Model) model = {0};
    if (!table_learn(matrix, settings, training, deadline, &model, error) ||
        !interrupt_check(error))
        return NULL;
    const gsize n_cells = (gsize)examples->n_classes * examples->n_classes;
    g_autofree guint *confusion = g_new0(guint, n_cells);
    model_count(&model, examples, fold, confusion);
    json_t *cells = json_array();
    for (gsize i = 0; i < n_cells; i++)
        json_array_append_new(cells, json_integer(confusion[i]));
    if (model.scorecard != NULL)
        curves_add_fold(progress, model.scorecard, examples, fold);
    const Ranking ranking = model_rank(&model, examples, fold);
    g_autoptr(Bitset) covered = covered_by(&model, fold);
    return json_pack(
        "{so si sf sf sf so sb so}", "confusion", cells, "rules", (int)model.votes->len, "pairs",
        ranking.pairs, "ordered", ranking.ordered, "covered_pairs",
        settings->clusters != NULL ? clusters_pairs(settings->clusters, covered) : 0, "fit",
        table_folds_fit(&model, examples, training, NULL), "late", model.end == END_BY_TIME,
        "errors", errors_of_fold(&model, examples, split_fold(split, number), covered));
}

static void allow_for_groups(Validation *validation, const TableExamples *examples,
                             const json_t *progress)
{
    const Split *split = validation->split;
    const json_t *tested = json_object_get(progress, "folds");
    const json_t *fit = json_object_get(progress, "fit");
    g_autoptr(Bitset) held_out = bitset_new(examples->count);
    double covered_pairs = 0;
    for (guint i = 0; i < split->plan.n_tested; i++) {
        bitset_unite(held_out, split_fold(split, i)->held_out);
        covered_pairs += document_real(json_array_get(tested, i), "covered_pairs");
    }
    validation->excess_covered += MAX(split->correlation, document_real(fit, "errors")) *
                                  covered_pairs /
                                  MAX(validation->confusion[0] + validation->confusion[2], 1);
    for (guint positive = 0; positive < 2; positive++) {
        g_autoptr(Bitset) members = bitset_both(held_out, examples->members[1 - positive]);
        validation->excess[positive] +=
            clusters_inflation(split->grouping->clusters, members,
                               MAX(split->correlation, document_real(fit, "answers"))) -
            1;
    }
}

/* The folds' figures stand for the published rules only as far as the rules are alike. This is the
 * root mean square of how much better or worse each fold's rules fit their own examples. */
static double deviation_of(const json_t *progress, const char *measure)
{
    const double published = document_real(json_object_get(progress, "fit"), measure);
    double squares = 0;
    size_t position = 0;
    const json_t *fold = NULL;
    json_array_foreach (json_object_get(progress, "folds"), position, fold)
        squares += pow(document_real(json_object_get(fold, "fit"), measure) - published, 2);
    return sqrt(squares / (double)MAX(position, 1));
}

static void report(Run *run, const TableExamples *examples, const Split *split,
                   const json_t *progress)
{
    const json_t *tested = json_object_get(progress, "folds");
    const gsize n_cells = (gsize)examples->n_classes * examples->n_classes;
    g_autofree guint *confusion = g_new0(guint, MAX(n_cells, 4));
    Validation validation = {
        .plan = split->plan,
        .n_classes = examples->n_classes,
        .confusion = confusion,
        .weights = examples->weights,
        .sampled = examples->sampled,
        .split = split,
        .excess_covered = SHARED_TRAINING + SHIFTING_THRESHOLDS,
        .excess = {SHARED_TRAINING, SHARED_TRAINING},
        .precision_deviation =
            hypot(deviation_of(progress, "precision"), PRECISION_DRIFT * split->drift),
        .auc_deviation = hypot(deviation_of(progress, "auc"), AUC_DRIFT * split->drift)};
    const gboolean ranks = json_is_object(json_object_get(run->details, "scorecard"));
    for (guint i = 0; i < split->plan.n_tested; i++) {
        const json_t *fold = json_array_get(tested, i);
        validation.n_late += json_is_true(json_object_get(fold, "late"));
        for (gsize cell = 0; cell < n_cells; cell++)
            confusion[cell] +=
                (guint)json_integer_value(json_array_get(json_object_get(fold, "confusion"), cell));
        validation.n_rules += (guint)document_count(fold, "rules");
        validation.ranking.pairs += ranks ? document_real(fold, "pairs") : 0;
        validation.ranking.ordered += document_real(fold, "ordered");
    }
    if (split->grouping != NULL)
        allow_for_groups(&validation, examples, progress);
    validation_report(&validation, examples->task, run->workspace->notes, run->details);
    if (examples->amounts != NULL && split->plan.n_tested > 0)
        json_object_update_new(json_object_get(run->details, "validation"),
                               errors_report(tested, run->workspace->notes));
    if (ranks && split->plan.n_tested > 0)
        json_object_update_new(json_object_get(run->details, "validation"),
                               curves_report(progress, examples, split->plan.n_tested));
}

gboolean table_folds_test(Run *run, Matrix *matrix, const TableSettings *settings,
                          const Split *split, json_t *progress, gint64 deadline, GError **error)
{
    const FoldPlan plan = split->plan;
    TableSettings quiet = {.rules = settings->rules, .clusters = settings->clusters};
    quiet.rules.on_candidate = NULL;
    if (json_object_get(progress, "folds") == NULL)
        json_object_set_new(progress, "folds", json_array());
    json_t *tested = json_object_get(progress, "folds");
    for (guint i = (guint)json_array_size(tested); i < plan.n_tested; i++) {
        if (!checkpoint_save(&run->checkpoint, progress, error))
            return FALSE;
        note(run->workspace->notes, NOTE_PROGRESS, "testing on held-out fold %u of %u", i + 1,
             plan.n_tested);
        if (json_array_append_new(
                tested, test_fold(matrix, &quiet, split, i, progress,
                                  deadline_share(deadline, 1.0 / (plan.n_tested - i)), error)) != 0)
            return FALSE;
    }
    report(run, matrix_examples(matrix), split, progress);
    return TRUE;
}
