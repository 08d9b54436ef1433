#include "fit/bands.h"

/* Merged neighbours hold at most this share of the examples, and lie within this share of the range
 * of the predictions. */
static const double MOST_EXAMPLES = 2.0 / BAND_LIMIT;
static const double WIDEST_SPAN = 0.01;

static Band *band_at(const GArray *bands, guint position)
{
    return &g_array_index(bands, Band, position);
}

static void band_add(Band *band, const Band *other)
{
    band->examples += other->examples;
    band->rows += other->rows;
    band->positives += other->positives;
    band->outcome += other->outcome;
    band->prediction += (other->prediction - band->prediction) * (other->rows / band->rows);
}

static int highest_first(const void *first, const void *second)
{
    const double a = ((const Band *)first)->prediction;
    const double b = ((const Band *)second)->prediction;
    return (a < b) - (a > b);
}

static Band sum_of(const GArray *bands)
{
    Band sum = {0};
    for (guint i = 0; i < bands->len; i++)
        band_add(&sum, band_at(bands, i));
    return sum;
}

static double range_of(const GArray *bands)
{
    return band_at(bands, 0)->prediction - band_at(bands, bands->len - 1)->prediction;
}

static void merge_neighbours(GArray *bands, double most_examples, double widest_span)
{
    guint kept = 0;
    double top = 0;
    for (guint i = 0; i < bands->len; i++) {
        const Band band = *band_at(bands, i);
        if (kept > 0 && top - band.prediction <= widest_span &&
            band_at(bands, kept - 1)->examples + band.examples <= most_examples) {
            band_add(band_at(bands, kept - 1), &band);
            continue;
        }
        *band_at(bands, kept++) = band;
        top = band.prediction;
    }
    g_array_set_size(bands, kept);
}

void bands_condense(GArray *bands)
{
    g_array_sort(bands, highest_first);
    merge_neighbours(bands, G_MAXDOUBLE, 0);
    if (bands->len > BAND_LIMIT)
        merge_neighbours(bands, MOST_EXAMPLES * sum_of(bands).examples,
                         WIDEST_SPAN * range_of(bands));
}

static double gain_of(const Band *band, gboolean of_outcome)
{
    return of_outcome ? band->outcome : band->positives;
}

gboolean bands_gains(const GArray *bands, gboolean of_outcome, double shares[GAINS_STEPS + 1])
{
    const Band all = sum_of(bands);
    if (gain_of(&all, of_outcome) <= 0)
        return FALSE;
    Band above = {0};
    guint next = 0;
    for (guint step = 0; step < GAINS_STEPS; step++) {
        const double cut = all.rows * step / GAINS_STEPS;
        while (above.rows + band_at(bands, next)->rows <= cut)
            band_add(&above, band_at(bands, next++));
        const Band *split = band_at(bands, next);
        shares[step] = (gain_of(&above, of_outcome) +
                        gain_of(split, of_outcome) * (cut - above.rows) / split->rows) /
                       gain_of(&all, of_outcome);
    }
    shares[GAINS_STEPS] = 1;
    return TRUE;
}

GArray *bands_calibration(const GArray *bands)
{
    Band parts[CALIBRATION_GROUPS] = {{0}};
    for (guint i = 0; i < bands->len; i++) {
        const double rise =
            band_at(bands, i)->prediction - band_at(bands, bands->len - 1)->prediction;
        const guint part = rise > 0 ? (guint)(CALIBRATION_GROUPS * rise / range_of(bands)) : 0;
        band_add(&parts[MIN(part, CALIBRATION_GROUPS - 1)], band_at(bands, i));
    }
    GArray *groups = g_array_new(FALSE, FALSE, sizeof(Band));
    for (guint i = CALIBRATION_GROUPS; i-- > 0;) {
        if (parts[i].examples == 0)
            continue;
        if (groups->len > 0 && MAX(band_at(groups, 0)->examples, parts[i].examples) < SMALL_GROUP)
            band_add(band_at(groups, 0), &parts[i]);
        else
            g_array_prepend_val(groups, parts[i]);
    }
    return groups;
}
