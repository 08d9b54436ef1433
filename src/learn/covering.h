/* Sequential covering: learns one rule after another, each for the positives that are left. */
#pragma once

#include "learn/learned.h"

/* Fills in `learned`. Each rule search starts as a copy of `prototype`, which must have its
 * settings, task, cover, refiner and features, and all the training examples as its window. If
 * `gives_up`, covering stops after the first rule that covers negatives. */
gboolean covering_learn(RuleSearch prototype, gboolean gives_up, Learned *learned, GError **error);

/* The bound that forbids a further rule, if one does. */
Stop covering_bound_reached(const RuleSearch *search, guint n_rules);
