/* Learns a theory: by sequential covering and, where that is not exact, in other ways too. */
#pragma once

#include "learn/learned.h"

/* Keeps the generated refinements from one theory to the next, so that folds share them. */
typedef struct Learner Learner;

/* All three must outlive the learner. */
Learner *learner_new(Cover *cover, const Task *task, const SearchSettings *settings);
void learner_free(Learner *learner);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Learner, learner_free)

/* Another learner, on a fork of this one's Cover. It must be freed first. */
Learner *learner_fork(const Learner *learner);

Cover *learner_cover(const Learner *learner);

/* Learns from `examples` alone. */
gboolean learner_learn(Learner *learner, const Bitset *examples, Learned *learned, GError **error);

/* The same for a fold: it tells nobody of its progress, and has its own deadline. `way` is that of
 * the theory under test. If that was composed, the covering which lost to it is not repeated. */
gboolean learner_repeat(Learner *learner, Way way, const Bitset *examples, gint64 deadline,
                        Learned *learned, GError **error);

/* The way of a theory on noisy data. */
Way learner_likeliest_way(const Learner *learner);
