/* The folds of a task with example tables, which are the same on every Cover of that task, and the
 * figures that tests on them add up to. */
#pragma once

#include "fit/folds.h"
#include "run/learn/run.h"

/* One fold, which is not learned from. With no folds, nothing is held out. */
typedef struct {
    guint n_folds;
    guint fold;
} Holdout;

/* How many folds the settings ask for. */
guint holdout_count(const Settings *settings);

/* Those, as far as there are examples for them. */
FoldPlan holdout_plan(const Settings *settings, Counts total);

/* A Bitset for each fold. */
GPtrArray *holdout_deal(const Cover *cover, guint n_folds, guint64 seed);

/* The examples that are not held out. */
Bitset *holdout_training(Holdout holdout, const Cover *cover, guint64 seed);

void holdout_announce(Holdout holdout, const Notes *notes);

/* Sums over the folds that have been held out. */
typedef struct {
    guint confusion[4];
    guint n_rules;
    guint n_late;
} FoldSums;

/* Adds the counts of a theory on its fold. It is `late` if its search ran out of time. */
void fold_sums_add(FoldSums *sums, const Tally *tally, gboolean late);

/* Puts the held-out figures into the run's result. */
void fold_sums_report(const FoldSums *sums, FoldPlan plan, Run *run);
