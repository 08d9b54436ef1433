/* Sequential covering: learns one rule after another, each for the positives that are left. */
#pragma once

#include "learn/search.h"

typedef struct {
    Theory *theory;
    GArray
        *added; /* Counts, by rule: its new positives and its negatives, as the search saw them */
    Counts covered;
    gboolean given_up;
    char *stopped; /* why the search ended, in words */
} Learned;

Learned learned_new(void);
void learned_clear(Learned *learned);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Learned, learned_clear)

/* Fills in `learned`. `blank` is a hunt that has its settings, task, cover, refiner and features,
 * and all that may be learned from as its window. If `gives_up`, it stops after a rule that covers
 * negatives. */
gboolean covering_learn(Hunt blank, gboolean gives_up, Learned *learned, GError **error);

/* Which bound forbids a further rule, in words, or NULL. The caller frees it. */
char *covering_bound_reached(const Hunt *hunt, guint n_rules);
