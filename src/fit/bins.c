#include "fit/bins.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLED_VALUES = 2048, SMALL_LIMIT = 1024, DIGITS = 17 };

double bins_round_cut(double low, double high)
{
    const double width = high - low;
    if (!isfinite(width))
        return high;
    /* No coarser step has two multiples in the range, so if it has one, this step finds it too. */
    const int top = (int)ceil(log10(width));
    for (int exponent = top; exponent > top - 3 && exponent >= -DIGITS; exponent--) {
        const double power = pow(10, abs(exponent));
        const double middle = (low + width / 2) * (exponent < 0 ? power : 1 / power);
        const double steps[] = {round(middle), floor(middle), ceil(middle), round(2 * middle) / 2};
        for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
            /* Dividing gives the double that the cut's decimal spelling reads as. */
            const double cut = exponent < 0 ? steps[i] / power : steps[i] * power;
            if (low < cut && cut <= high)
                return cut + 0.0;
        }
    }
    return high;
}

static gboolean is_small(double value)
{
    return value >= 0 && value < SMALL_LIMIT && value == (double)(int)value;
}

typedef struct {
    double value;
    guint count;
} Level;

/* Counts and flags are most of all values. Returns their levels, or 0 if there are other values. */
static guint count_small(const double *values, guint count, Level *levels)
{
    guint counts[SMALL_LIMIT] = {0};
    for (guint i = 0; i < count; i++) {
        if (is_small(values[i]))
            counts[(int)values[i]]++;
        else if (!isnan(values[i]))
            return 0;
    }
    guint n_levels = 0;
    for (guint value = 0; value < SMALL_LIMIT; value++) {
        if (counts[value] > 0)
            levels[n_levels++] = (Level){value, counts[value]};
    }
    return n_levels;
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Zero is often most of a sum's values, so it is taken only once. */
static guint count_sample(const double *values, guint count, Level *levels)
{
    double sample[SAMPLED_VALUES];
    guint size = 0;
    gboolean has_zero = FALSE;
    for (guint i = 0; i < count && size < SAMPLED_VALUES; i++) {
        if (isfinite(values[i]) && !(values[i] == 0 && has_zero))
            sample[size++] = values[i];
        has_zero |= values[i] == 0;
    }
    qsort(sample, size, sizeof *sample, compare_doubles);
    guint n_levels = 0;
    for (guint i = 0; i < size; i++) {
        if (i == 0 || sample[i] != sample[i - 1])
            levels[n_levels++] = (Level){sample[i], 0};
        levels[n_levels - 1].count++;
    }
    return n_levels;
}

void bins_choose(const double *values, guint count, guint n_bins, CutFunc cut, Cuts *cuts)
{
    G_STATIC_ASSERT(SAMPLED_VALUES >= SMALL_LIMIT);
    Level levels[SAMPLED_VALUES];
    guint n_levels = count_small(values, count, levels);
    if (n_levels == 0)
        n_levels = count_sample(values, count, levels);
    guint64 left = 0;
    for (guint i = 0; i < n_levels; i++)
        left += levels[i].count;

    /* Each cut falls between two levels that are a bin's share of the values apart. */
    cuts->n_cuts = 0;
    for (guint from = 0; from + 1 < n_levels && cuts->n_cuts + 1 < n_bins;) {
        const guint n_left = n_bins - 1 - cuts->n_cuts;
        const guint64 share = n_levels - 1 - from <= n_left ? 0 : left / n_left;
        guint to = from;
        guint64 taken = 0;
        do {
            taken += levels[to++].count;
        } while (to + 1 < n_levels && taken < share && levels[to].count < share);
        cuts->cuts[cuts->n_cuts++] = cut(levels[from].value, levels[to].value);
        left -= taken;
        from = to;
    }
}

void bins_assign(const Cuts *cuts, const double *values, guint count, guint8 *bins)
{
    /* Padded to a power of two, the search takes the same steps for every value, and no branch. */
    double padded[BIN_LIMIT];
    guint size = 1;
    while (size <= cuts->n_cuts)
        size *= 2;
    for (guint i = 0; i < size; i++)
        padded[i] = i < cuts->n_cuts ? cuts->cuts[i] : (double)NAN;
    for (guint i = 0; i < count; i++) {
        const double value = values[i];
        guint below = 0;
        for (guint step = size / 2; step > 0; step /= 2)
            below += step * (guint)(padded[below + step - 1] <= value);
        bins[i] = (guint8)(isnan(value) ? 0 : below + 1);
    }
}

/* The roundest step down from `cut` that stays at or above `highest`. */
static double just_below(double cut, double highest)
{
    enum { FINEST_POWER = 10000 };
    for (guint power = 1; power <= FINEST_POWER; power *= 10) {
        const double below = (round(cut * power) - 1) / power;
        if (highest <= below && below < cut)
            return below + 0.0;
    }
    return NAN;
}

double *bins_find_closings(const Cuts *cuts, const double *values, const guint8 *bins, guint count)
{
    double lowest[BIN_LIMIT];
    double highest[BIN_LIMIT];
    for (guint bin = 0; bin < BIN_LIMIT; bin++) {
        lowest[bin] = INFINITY;
        highest[bin] = -INFINITY;
    }
    for (guint i = 0; i < count; i++) {
        lowest[bins[i]] = MIN(values[i], lowest[bins[i]]);
        highest[bins[i]] = MAX(values[i], highest[bins[i]]);
    }
    double *closings = g_new0(double, cuts->n_cuts + 1);
    for (guint i = 0; i < cuts->n_cuts; i++) {
        highest[i + 1] = i > 0 ? MAX(highest[i + 1], highest[i]) : highest[i + 1];
        closings[i] = lowest[i + 2] > cuts->cuts[i] ? cuts->cuts[i]
                                                    : just_below(cuts->cuts[i], highest[i + 1]);
    }
    return closings;
}
