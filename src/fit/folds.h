/* Cross-validation: how many folds there are, and which examples each holds out. */
#pragma once

#include "fit/clusters.h"

typedef struct {
    guint n_folds;
    guint n_tested; /* of those, from the first; 0 for no validation */
} FoldPlan;

/* So many folds as were asked for, all tested. */
FoldPlan folds_asked(guint n_folds, guint n_examples);

/* The usual plan. One fold is evidence enough where it holds many examples of each class, so
 * `n_outside` are those that are not of the commonest class or, with two classes, of the rarer. */
FoldPlan folds_usual(guint n_examples, guint n_outside);

/* An example, as it is dealt. */
typedef struct {
    guint64 hash; /* a random number that does not depend on the order of the examples */
    guint class;
} FoldCard;

/* Deals the examples into Bitsets, one for each fold, so that each has about as many of each class.
 */
GPtrArray *folds_deal(const FoldCard *cards, guint n_examples, guint n_folds);

/* The same, but no cluster is divided. */
GPtrArray *folds_deal_clusters(const FoldCard *cards, const Clusters *clusters, guint n_folds);

/* Cuts the examples into about equal stretches of time, the earliest first. Equal `moments` stay
 * together, so there may be fewer. NaN comes before all else. */
GPtrArray *folds_cut(const double *moments, guint n_examples, guint n_folds);
