#include "run/learn/clauses/trial.h"

#include "base/deadline.h"
#include "learn/learner.h"
#include "run/learn/options.h"

Trial trial_new(Workspace *workspace, Holdout holdout, Stats *stats)
{
    return (Trial){workspace, *workspace->settings, holdout, stats};
}

void finding_clear(Finding *finding)
{
    g_clear_pointer(&finding->theory, g_ptr_array_unref);
    tally_clear(&finding->tally);
}

static gboolean with_cover(const Trial *trial, CoverWork work, void *data, GError **error)
{
    Workspace quiet = *trial->workspace; /* it borrows all that it has */
    quiet.notes = NULL;
    return workspace_with_cover(&quiet, work, data, &trial->stats->read, error);
}

typedef struct {
    const Trial *trial;
    const Theory *given;
    Finding *finding;
} Searching;

static gboolean search_on(Cover *cover, void *data, GError **error)
{
    const Searching *searching = data;
    const Trial *trial = searching->trial;
    const Task *task = trial->workspace->task;
    g_autoptr(Bitset) training = holdout_training(trial->holdout, cover, trial->settings.seed);
    SearchSettings settings =
        options_for_clauses(&trial->settings, cover_counts(cover, training).positives);
    settings.given = searching->given;
    settings.deadline = deadline_in((gint64)trial->settings.run_time);
    g_autoptr(GTimer) timer = g_timer_new();
    g_autoptr(Learner) learner = learner_new(cover, task, &settings);
    g_auto(Learned) learned = {0};
    Finding *finding = searching->finding;
    if (!learner_learn(learner, training, &learned, error) ||
        !tally_count(cover, task, learned.theory, training, &finding->tally, error))
        return FALSE;
    finding->theory = g_steal_pointer(&learned.theory);
    finding->stopped = learned.stopped;
    trial->stats->search += g_timer_elapsed(timer, NULL);
    trial->stats->candidates += cover_candidates(cover);
    return TRUE;
}

gboolean trial_search(const Trial *trial, const Theory *given, Finding *finding, GError **error)
{
    return with_cover(trial, search_on, &(Searching){trial, given, finding}, error);
}

typedef struct {
    const Trial *trial;
    const Theory *theory;
    gboolean on_held_out;
    Tally *tally;
} Counting;

static gboolean count_on(Cover *cover, void *data, GError **error)
{
    const Counting *counting = data;
    const Trial *trial = counting->trial;
    g_autoptr(Bitset) training = holdout_training(trial->holdout, cover, trial->settings.seed);
    g_autoptr(Bitset) held_out = bitset_copy(cover_all(cover));
    bitset_subtract(held_out, training);
    return tally_count(cover, trial->workspace->task, counting->theory,
                       counting->on_held_out ? held_out : training, counting->tally, error);
}

gboolean trial_count(const Trial *trial, const Theory *theory, Tally *tally, GError **error)
{
    return with_cover(trial, count_on, &(Counting){trial, theory, FALSE, tally}, error);
}

gboolean trial_test(const Trial *trial, const Theory *theory, gboolean late, FoldSums *sums,
                    GError **error)
{
    g_auto(Tally) tally = {0};
    if (!with_cover(trial, count_on, &(Counting){trial, theory, TRUE, &tally}, error))
        return FALSE;
    fold_sums_add(sums, &tally, late);
    return TRUE;
}
