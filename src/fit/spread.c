#include "fit/spread.h"

#include <math.h>

enum { TAME_DEVIATIONS = 4 };

Spread spread_of(const double *values, const Bitset *examples)
{
    const double count = MAX(bitset_count(examples), 1);
    double sum = 0;
    double squares = 0;
    BITSET_FOREACH (example, examples)
        sum += values[example];
    const double mean = sum / count;
    BITSET_FOREACH (example, examples)
        squares += (values[example] - mean) * (values[example] - mean);
    return (Spread){mean, sqrt(squares / count)};
}

double spread_tame(Spread spread, double value)
{
    const double reach = TAME_DEVIATIONS * spread.deviation;
    return CLAMP(value, spread.mean - reach, spread.mean + reach);
}
