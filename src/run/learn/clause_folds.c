#include "run/learn/clause_folds.h"

#include "base/deadline.h"
#include "base/parallel.h"
#include "run/learn/validation.h"

/* A task with more examples has enough work in each step for all threads. */
enum { SIDE_BY_SIDE_LIMIT = 50000 };

typedef struct {
    const Workspace *workspace;
    const Learned *model;
    FoldPlan plan;
    gint64 share;
    GPtrArray *folds;
    GPtrArray *learners; /* by worker */
    Tally *tallies;      /* by fold */
} Folds;

static GPtrArray *deal(const Cover *cover, guint n_folds, guint64 seed)
{
    const guint size = cover_all(cover)->size;
    g_autofree FoldCard *cards = g_new(FoldCard, size);
    /* Another seed than the samples', which would otherwise all fall on one side of the order. */
    for (guint i = 0; i < size; i++)
        cards[i] = (FoldCard){cover_hash(cover, i, ~seed), !bitset_has(cover_positives(cover), i)};
    return folds_deal(cards, size, n_folds);
}

static gboolean test_fold(guint fold, guint worker, void *data, GError **error)
{
    const Folds *folds = data;
    Learner *learner = folds->learners->pdata[worker];
    Cover *cover = learner_cover(learner);
    note(folds->workspace->notes, NOTE_PROGRESS, "testing on held-out fold %u of %u", fold + 1,
         folds->plan.n_folds);
    g_autoptr(Bitset) training = bitset_copy(cover_all(cover));
    bitset_subtract(training, folds->folds->pdata[fold]);
    g_auto(Learned) learned = {0};
    return learner_repeat(learner, folds->model, training, deadline_in(folds->share), &learned,
                          error) &&
           tally_count(cover, folds->workspace->task, learned.theory, folds->folds->pdata[fold],
                       &folds->tallies[fold], error);
}

static void report(const Folds *folds, json_t *details)
{
    guint confusion[4] = {0};
    Validation validation = {.plan = folds->plan,
                             .n_classes = 2,
                             .confusion = confusion,
                             .weights = (const double[]){1, 1}};
    for (guint i = 0; i < folds->plan.n_tested; i++) {
        const Tally *tally = &folds->tallies[i];
        confusion[0] += tally->covered.positives;
        confusion[1] += tally->total.positives - tally->covered.positives;
        confusion[2] += tally->covered.negatives;
        confusion[3] += tally->total.negatives - tally->covered.negatives;
        validation.n_rules += tally->rules->len;
    }
    validation_report(&validation, folds->workspace->task, details);
}

gboolean clause_folds_test(const Run *run, Learner *learner, const Learned *learned, FoldPlan plan,
                           gint64 share, GError **error)
{
    const Cover *cover = learner_cover(learner);
    const guint n_workers = cover_can_fork(cover) && cover_all(cover)->size <= SIDE_BY_SIDE_LIMIT
                                ? MIN(cover_threads(cover), plan.n_tested)
                                : 1;
    g_autoptr(GPtrArray) learners = g_ptr_array_new();
    for (guint i = 0; i < n_workers; i++)
        g_ptr_array_add(learners, i == 0 ? learner : learner_fork(learner));
    g_autoptr(GPtrArray) dealt = deal(cover, plan.n_folds, run->workspace->settings->seed);
    g_autofree Tally *tallies = g_new0(Tally, plan.n_tested);
    Folds folds = {run->workspace, learned, plan, share, dealt, learners, tallies};
    const gboolean ok = parallel_for(plan.n_tested, n_workers, test_fold, &folds, error);
    if (ok)
        report(&folds, run->details);
    for (guint i = 0; i < plan.n_tested; i++)
        tally_clear(&tallies[i]);
    for (guint i = 1; i < n_workers; i++)
        learner_free(learners->pdata[i]);
    return ok;
}
