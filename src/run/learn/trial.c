#include "run/learn/trial.h"

#include "run/learn/validation.h"

Trial trial_new(Workspace *workspace, Holdout holdout, Stats *stats)
{
    Trial trial = {workspace, *workspace->settings, holdout, stats};
    trial.settings.folds = 0;
    trial.settings.keep_candidates = FALSE;
    return trial;
}

void finding_clear(Finding *finding)
{
    g_clear_pointer(&finding->theory, g_ptr_array_unref);
    g_clear_pointer(&finding->stopped, g_free);
    tally_clear(&finding->tally);
}

/* It borrows all that it has. */
static Workspace quiet_workspace(const Trial *trial)
{
    Workspace quiet = *trial->workspace;
    quiet.settings = &trial->settings;
    quiet.notes = NULL;
    return quiet;
}

gboolean trial_search(const Trial *trial, Theory *given, Finding *finding, GError **error)
{
    Workspace quiet = quiet_workspace(trial);
    json_auto_t *unused = json_object();
    Run run = {.workspace = &quiet,
               .run_time = trial->settings.run_time,
               .settings = unused,
               .given = given,
               .holdout = trial->holdout,
               .theory = theory_new(),
               .details = unused};
    const gboolean ok = search_clauses(&run, error);
    *finding = (Finding){run.theory, run.tally, run.stopped};
    trial->stats->candidates += run.stats.candidates;
    trial->stats->read += run.stats.read;
    trial->stats->search += run.stats.search;
    return ok;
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

static gboolean count(Counting counting, GError **error)
{
    Workspace quiet = quiet_workspace(counting.trial);
    return workspace_with_cover(&quiet, count_on, &counting, &counting.trial->stats->read, error);
}

gboolean trial_count(const Trial *trial, const Theory *theory, Tally *tally, GError **error)
{
    return count((Counting){trial, theory, FALSE, tally}, error);
}

void fold_sums_add(FoldSums *sums, const Tally *tally)
{
    const guint cells[] = {
        tally->covered.positives, tally->total.positives - tally->covered.positives,
        tally->covered.negatives, tally->total.negatives - tally->covered.negatives};
    for (gsize i = 0; i < G_N_ELEMENTS(cells); i++)
        sums->confusion[i] += cells[i];
    sums->n_rules += tally->rules->len;
}

gboolean trial_test(const Trial *trial, const Theory *theory, FoldSums *sums, GError **error)
{
    g_auto(Tally) tally = {0};
    if (!count((Counting){trial, theory, TRUE, &tally}, error))
        return FALSE;
    fold_sums_add(sums, &tally);
    return TRUE;
}

FoldPlan trial_plan(const Settings *settings, Counts total)
{
    return folds_asked(settings->folds != UNBOUNDED ? settings->folds : 0,
                       total.positives + total.negatives);
}

void trial_report(const FoldSums *sums, FoldPlan plan, Run *run)
{
    const Validation validation = {.plan = plan,
                                   .n_classes = 2,
                                   .confusion = sums->confusion,
                                   .weights = (const double[]){1, 1},
                                   .n_rules = sums->n_rules};
    validation_report(&validation, run->workspace->task, run->details);
}
