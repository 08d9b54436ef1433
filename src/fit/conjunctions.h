/* The search for the best conjunction, by histograms. */
#pragma once

#include "fit/search.h"

typedef struct {
    Conjunction conjunction;
    Merit merit; /* less the prices */
} Found;

/* The unit in which the pairs of `n_examples` can be summed, if no half is more than 1. */
double conjunctions_unit(guint n_examples);

Found conjunctions_judge(const ConjunctionSearch *search, const Conjunction *conjunction);

/* The best conjunction that a beam search finds. It is empty if none is within the bounds. After a
 * signal or the deadline, it is the best so far. */
Found conjunctions_search(const ConjunctionSearch *search);

/* Drops, changes and adds single conditions for as long as that raises the quality. Unless
 * `freely`, it only drops them and moves their thresholds. */
Found conjunctions_improve(const ConjunctionSearch *search, Found found, gboolean freely);

/* Whether a signal or the deadline ends the fit. */
gboolean search_space_is_late(const SearchSpace *space);
