/* Sequential covering: learns one rule after another, each for the positives that are left. */
#pragma once

#include "learn/search.h"

typedef struct {
    Theory *theory;
    Counts covered;
    char *stopped; /* why the search ended, in words */
} Learned;

void learned_clear(Learned *learned);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Learned, learned_clear)

/* Keeps what is worth keeping from one theory to the next, as between folds. */
typedef struct Learner Learner;

/* All three must outlive the learner. */
Learner *learner_new(Cover *cover, const Task *task, const SearchSettings *settings);
void learner_free(Learner *learner);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Learner, learner_free)

/* Learns from `examples` alone. If the task's functions leave positives uncovered, it tries again
 * without keeping to them, and takes the better theory. */
gboolean covering_learn(Learner *learner, const Bitset *examples, Learned *learned, GError **error);
