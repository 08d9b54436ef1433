/* The mean and the standard deviation of some examples' numbers. */
#pragma once

#include "base/bitset.h"

typedef struct {
    double mean;
    double deviation;
} Spread;

Spread spread_of(const double *values, const Bitset *examples);

/* `value`, moved in to four deviations from the mean if it is further out. */
double spread_tame(Spread spread, double value);
