#include "run/learn/table_folds.h"

#include "base/deadline.h"
#include "base/document.h"
#include "base/interrupt.h"
#include "run/learn/validation.h"

FoldPlan table_folds_plan(const Settings *settings, const TableExamples *examples)
{
    if (settings->folds != UNBOUNDED)
        return folds_asked(settings->folds, examples->count);
    guint most = 0;
    for (guint class = 0; class < examples->n_classes; class ++)
        most = MAX(most, bitset_count(examples->members[class]));
    return folds_usual(examples->count, examples->count - most);
}

static json_t *test_fold(Matrix *matrix, const TableSettings *settings, const Bitset *fold,
                         gint64 deadline, GError **error)
{
    const TableExamples *examples = matrix_examples(matrix);
    g_autoptr(Bitset) training = bitset_new_range(examples->count, 0, examples->count);
    bitset_subtract(training, fold);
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
    const Ranking ranking = model_rank(&model, examples, fold);
    return json_pack("{so si sf sf sb}", "confusion", cells, "rules", (int)model.votes->len,
                     "pairs", ranking.pairs, "ordered", ranking.ordered, "late",
                     model.end == END_BY_TIME);
}

static void report(Run *run, const TableExamples *examples, FoldPlan plan, const json_t *tested)
{
    const gsize n_cells = (gsize)examples->n_classes * examples->n_classes;
    g_autofree guint *confusion = g_new0(guint, n_cells);
    Validation validation = {plan, examples->n_classes, confusion, examples->weights, 0, {0, 0}};
    const gboolean ranks = json_is_object(json_object_get(run->details, "scorecard"));
    guint n_late = 0;
    for (guint i = 0; i < plan.n_tested; i++) {
        const json_t *fold = json_array_get(tested, i);
        n_late += json_is_true(json_object_get(fold, "late"));
        for (gsize cell = 0; cell < n_cells; cell++)
            confusion[cell] +=
                (guint)json_integer_value(json_array_get(json_object_get(fold, "confusion"), cell));
        validation.n_rules += (guint)document_count(fold, "rules");
        validation.ranking.pairs += ranks ? document_real(fold, "pairs") : 0;
        validation.ranking.ordered += document_real(fold, "ordered");
    }
    validation_report(&validation, examples->task, run->details);
    if (n_late > 0)
        note(run->workspace->notes, NOTE_WARNING,
             "--run-time cut the search short in %u of %u folds, so the held-out figures may be "
             "too low",
             n_late, plan.n_tested);
    const json_t *mcc = json_object_get(json_object_get(run->details, "validation"), "mcc");
    if (json_is_object(mcc) && document_real(mcc, "low") <= 0)
        note(run->workspace->notes, NOTE_WARNING,
             "on the held-out rows the rules did no better than chance might, so they may be luck");
}

gboolean table_folds_test(Run *run, Matrix *matrix, const TableSettings *settings, json_t *progress,
                          gint64 deadline, GError **error)
{
    const TableExamples *examples = matrix_examples(matrix);
    const FoldPlan plan = table_folds_plan(run->workspace->settings, examples);
    g_autoptr(GPtrArray) folds = folds_deal(examples->cards, examples->count, plan.n_folds);
    TableSettings quiet = {.rules = settings->rules};
    quiet.rules.on_candidate = NULL;
    if (json_object_get(progress, "folds") == NULL)
        json_object_set_new(progress, "folds", json_array());
    json_t *tested = json_object_get(progress, "folds");
    for (guint i = (guint)json_array_size(tested); i < plan.n_tested; i++) {
        if (!checkpoint_save(&run->checkpoint, progress, error))
            return FALSE;
        note(run->workspace->notes, NOTE_PROGRESS, "testing on held-out fold %u of %u", i + 1,
             plan.n_folds);
        if (json_array_append_new(
                tested, test_fold(matrix, &quiet, folds->pdata[i],
                                  deadline_share(deadline, 1.0 / (plan.n_tested - i)), error)) != 0)
            return FALSE;
    }
    report(run, examples, plan, tested);
    return TRUE;
}
