/* Searches and counts on the side of a run. They say nothing, keep no progress, and may leave a
 * fold of the examples out. */
#pragma once

#include "run/learn/run.h"

typedef struct {
    Workspace *workspace;
    Settings settings; /* the searches' own; their run_time is for each one */
    Holdout holdout;
    Stats *stats; /* gains what the searches take */
} Trial;

Trial trial_new(Workspace *workspace, Holdout holdout, Stats *stats);

/* A theory, and its counts on the examples that a trial learns from. */
typedef struct {
    Theory *theory;
    Tally tally;
    char *stopped;
} Finding;

void finding_clear(Finding *finding);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Finding, finding_clear)

/* `given` are rules to start from, or NULL. */
gboolean trial_search(const Trial *trial, Theory *given, Finding *finding, GError **error);

gboolean trial_count(const Trial *trial, const Theory *theory, Tally *tally, GError **error);

/* Sums over the folds that have been held out. */
typedef struct {
    guint confusion[4];
    guint n_rules;
} FoldSums;

/* Adds the counts of a theory on its fold. */
void fold_sums_add(FoldSums *sums, const Tally *tally);

/* Adds the theory's counts on the fold that the trial leaves out. */
gboolean trial_test(const Trial *trial, const Theory *theory, FoldSums *sums, GError **error);

/* The folds that the settings ask for, given how many examples there are. */
FoldPlan trial_plan(const Settings *settings, Counts total);

/* Puts the held-out figures into the run's result. */
void trial_report(const FoldSums *sums, FoldPlan plan, Run *run);
