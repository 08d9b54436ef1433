/* How well predictions hold on held-out examples, with 95% intervals. */
#pragma once

#include "fit/matrix.h"

typedef struct {
    double value; /* NaN if the examples cannot tell */
    double low;
    double high;
} Estimate;

/* A yes-or-no answer on some examples, each of which stands for `weights` rows of its class. */
typedef struct {
    Hits covered;
    Hits total;
    double weights[2]; /* of a negative, and of a positive */
    /* How far the variance exceeds that of independent examples, as a multiple of it: among the
     * covered examples, and among the negatives and the positives. */
    double excess_covered;
    double excess[2];
} Outcome;

Estimate measure_precision(const Outcome *outcome);
Estimate measure_recall(const Outcome *outcome);
Estimate measure_f1(const Outcome *outcome);
/* Matthews' correlation: 1 for a perfect answer, and 0 for one that knows nothing. */
Estimate measure_correlation(const Outcome *outcome);

/* A ranking of some examples. The pairs of several folds add up. */
typedef struct {
    double pairs;   /* of a positive and a negative */
    double ordered; /* of those, with the positive ahead; a tie counts half */
} Ranking;

Ranking measure_ranking(const double *scores, const Bitset *examples, const Bitset *positives);

/* The area under the ROC curve: the share of pairs that are in order. */
Estimate measure_auc(Ranking ranking, const Outcome *outcome);

/* Widens the interval of a share, which may also be off by a further `deviation` in log-odds. */
Estimate measure_widen(Estimate share, double deviation);
