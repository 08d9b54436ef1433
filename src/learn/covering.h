/* Sequential covering: learns one rule after another, each for the positives that are left. */
#pragma once

#include "learn/search.h"

/* How a theory came about. */
typedef enum {
    WAY_NONE,
    WAY_IN_TURN,  /* by one of the ways that are tried in turn */
    WAY_COMPOSED, /* by the last of those, composing */
} Way;

typedef struct {
    Theory *theory;
    GArray *added; /* Counts, by rule: its new positives, and its negatives */
    Counts covered;
    gboolean given_up; /* it stopped early, because `gives_up` was set */
    Way way;
    char *stopped; /* why the search ended, in words */
} Learned;

Learned learned_new(void);
void learned_clear(Learned *learned);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Learned, learned_clear)

/* Fills in `learned`. Each rule search starts as a copy of `prototype`, which must have its
 * settings, task, cover, refiner and features, and all the training examples as its window. If
 * `gives_up`, covering stops after the first rule that covers negatives. */
gboolean covering_learn(RuleSearch prototype, gboolean gives_up, Learned *learned, GError **error);

/* Which bound forbids a further rule, in words, or NULL. The caller frees it. */
char *covering_bound_reached(const RuleSearch *search, guint n_rules);
