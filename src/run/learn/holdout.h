/* The folds of a task with example tables. They are the same on every Cover of that task. */
#pragma once

#include "cover/cover.h"

/* One fold, which is not learned from. With no folds, nothing is held out. */
typedef struct {
    guint n_folds;
    guint fold;
} Holdout;

/* A Bitset for each fold. */
GPtrArray *holdout_deal(const Cover *cover, guint n_folds, guint64 seed);

/* The examples that are not held out. */
Bitset *holdout_training(Holdout holdout, const Cover *cover, guint64 seed);
