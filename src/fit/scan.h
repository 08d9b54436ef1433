/* Finds the best further condition on one feature, from its histogram. Only conjunctions.c calls
 * this. */
#pragma once

#include "fit/search.h"

typedef struct {
    Condition condition; /* its feature is NULL if there is none */
    Merit merit;         /* less the price of this condition alone */
    SumPair total;       /* of the examples that it keeps */
} Step;

typedef struct {
    Step promising; /* by its guide */
    Step best;      /* by its quality */
    guint n_judged;
} Steps;

Steps scan_feature(const ConjunctionSearch *search, const Feature *feature,
                   const WeightedRows *rows);

static inline Merit scan_judge(const ConjunctionSearch *search, SumPair total)
{
    return search->judge((Sums){pair_upper(total) * search->unit, pair_lower(total) * search->unit},
                         search->judge_data);
}

static inline Merit scan_priced(const ConjunctionSearch *search, Merit merit, double cost)
{
    return (Merit){merit.guide - search->prices.guide * cost,
                   merit.quality - search->prices.quality * cost};
}
