/* Learns a theory: by sequential covering and, where that is not exact, in other ways too. */
#pragma once

#include "learn/covering.h"

/* Keeps the generated refinements from one theory to the next, so that folds share them. */
typedef struct Learner Learner;

/* All three must outlive the learner. */
Learner *learner_new(Cover *cover, const Task *task, const SearchSettings *settings);
void learner_free(Learner *learner);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Learner, learner_free)

/* Learns from `examples` alone. */
gboolean learner_learn(Learner *learner, const Bitset *examples, Learned *learned, GError **error);
