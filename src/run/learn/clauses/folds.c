#include "run/learn/clauses/folds.h"

#include <stdatomic.h>

#include "base/deadline.h"
#include "base/parallel.h"
#include "run/learn/clauses/holdout.h"

/* A task with more examples has enough work in each step for all threads. */
enum { SIDE_BY_SIDE_LIMIT = 50000 };

typedef struct {
    Way way; /* WAY_NONE until it has been tested */
    Tally tally;
    gboolean late;
} FoldResult;

/* A fold is learned in the way that gave the theory itself. While that is still being learned, the
 * other threads guess the way, and a fold whose guess was wrong is done again. */
typedef struct {
    const Workspace *workspace;
    FoldPlan plan;
    gint64 share;
    GPtrArray *folds;
    GPtrArray *learners; /* by worker */
    Learned *learned;
    _Atomic Way way;     /* WAY_NONE once there turns out to be no theory to test, or an error */
    FoldResult *results; /* by fold */
    atomic_uint next_fold;
} Folds;

static gboolean test_fold(const Folds *folds, Learner *learner, guint fold, Way way, GError **error)
{
    Cover *cover = learner_cover(learner);
    holdout_announce((Holdout){folds->plan.n_folds, fold}, folds->workspace->notes);
    g_autoptr(Bitset) training = bitset_copy(cover_all(cover));
    bitset_subtract(training, folds->folds->pdata[fold]);
    g_auto(Learned) learned = {0};
    if (!learner_repeat(learner, way, training, deadline_in(folds->share), &learned, error))
        return FALSE;
    FoldResult *result = &folds->results[fold];
    result->way = way;
    result->late = learned.stopped.out_of_time;
    return tally_count(cover, folds->workspace->task, learned.theory, folds->folds->pdata[fold],
                       &result->tally, error);
}

/* Job n works with learner n. The first learns the theory itself, if that is still to do. */
static gboolean work(guint job, guint worker G_GNUC_UNUSED, void *data, GError **error)
{
    Folds *folds = data;
    Learner *learner = folds->learners->pdata[job];
    gboolean ok = TRUE;
    if (job == 0 && folds->learned->theory == NULL) {
        ok = learner_learn(learner, cover_all(learner_cover(learner)), folds->learned, error);
        folds->way = ok && folds->learned->theory->len > 0 ? folds->learned->way : WAY_NONE;
    }
    for (guint fold = folds->next_fold++; ok && fold < folds->plan.n_tested;
         fold = folds->next_fold++) {
        const Way way = folds->way;
        ok = way == WAY_NONE || way == folds->results[fold].way ||
             test_fold(folds, learner, fold, way, error);
    }
    if (!ok)
        folds->way = WAY_NONE;
    return ok;
}

static guint count_workers(const Cover *cover, FoldPlan plan)
{
    return cover_can_fork(cover) && cover_all(cover)->size <= SIDE_BY_SIDE_LIMIT
               ? MIN(cover_threads(cover), plan.n_tested + 1)
               : 1;
}

guint clause_folds_rounds(const Cover *cover, FoldPlan plan)
{
    const guint n_workers = count_workers(cover, plan);
    return 1 + (plan.n_tested + n_workers - 1) / n_workers;
}

gboolean clause_folds_learn(Run *run, Learner *learner, FoldPlan plan, gint64 share,
                            Learned *learned, GError **error)
{
    const Cover *cover = learner_cover(learner);
    const guint n_workers = count_workers(cover, plan);
    g_autoptr(GPtrArray) learners = g_ptr_array_new();
    for (guint i = 0; i < n_workers; i++)
        g_ptr_array_add(learners, i == 0 ? learner : learner_fork(learner));
    g_autoptr(GPtrArray) dealt = holdout_deal(cover, plan.n_folds, run->workspace->settings->seed);
    g_autofree FoldResult *results = g_new0(FoldResult, plan.n_tested);
    Folds folds = {
        run->workspace, plan, share, dealt, learners, learned, learner_likeliest_way(learner),
        results,        0};
    gboolean ok = TRUE;
    for (guint pass = 0; ok && pass < 2; pass++) {
        folds.next_fold = 0;
        ok = parallel_for(n_workers, n_workers, work, &folds, error);
    }
    FoldSums sums = {0};
    for (guint i = 0; i < plan.n_tested; i++) {
        if (results[i].tally.rules != NULL)
            fold_sums_add(&sums, &results[i].tally, results[i].late);
        tally_clear(&results[i].tally);
    }
    if (ok && folds.way != WAY_NONE)
        fold_sums_report(&sums, plan, run);
    for (guint i = 1; i < n_workers; i++)
        learner_free(learners->pdata[i]);
    return ok;
}
