#include "fit/measures.h"

#include <math.h>

#include "fit/score.h"

static const double Z = 1.959964;
static const Estimate UNKNOWN = {NAN, NAN, NAN};

/* Wilson's interval of a proportion. */
static Estimate proportion(double share, double trials)
{
    if (trials == 0)
        return UNKNOWN;
    const double centre = (share * trials + Z * Z / 2) / (trials + Z * Z);
    const double reach = Z * sqrt(trials * share * (1 - share) + Z * Z / 4) / (trials + Z * Z);
    return (Estimate){share, MAX(centre - reach, 0), MIN(centre + reach, 1)};
}

/* The share of `hits` among hits and misses. Weighing the misses moves the odds by a known factor,
 * and the interval with them. */
static Estimate weighted_proportion(double hits, double misses, double miss_weight, double excess)
{
    const Estimate plain = proportion(hits / (hits + misses), (hits + misses) / (1 + excess));
    double values[] = {plain.value, plain.low, plain.high};
    for (gsize i = 0; i < G_N_ELEMENTS(values); i++)
        values[i] /= values[i] + (1 - values[i]) * miss_weight;
    return (Estimate){values[0], values[1], values[2]};
}

Estimate measure_precision(const Outcome *outcome)
{
    return weighted_proportion(outcome->covered.positives, outcome->covered.negatives,
                               outcome->weights[0] / outcome->weights[1], outcome->excess_covered);
}

Estimate measure_recall(const Outcome *outcome)
{
    return weighted_proportion(outcome->covered.positives,
                               outcome->total.positives - outcome->covered.positives, 1,
                               outcome->excess[1]);
}

/* F1 is 2J / (1 + J) for the proportion J = tp / (tp + fp + fn). */
Estimate measure_f1(const Outcome *outcome)
{
    const double missed = outcome->total.positives - outcome->covered.positives;
    const double errors = missed + outcome->covered.negatives;
    const double weighted =
        missed + outcome->covered.negatives * outcome->weights[0] / outcome->weights[1];
    const Estimate j =
        weighted_proportion(outcome->covered.positives, errors, errors > 0 ? weighted / errors : 1,
                            MAX(outcome->excess_covered, outcome->excess[1]));
    return (Estimate){2 * j.value / (1 + j.value), 2 * j.low / (1 + j.low),
                      2 * j.high / (1 + j.high)};
}

static double correlation_at(const Outcome *outcome, double recall, double false_rate)
{
    const Mass total = {outcome->total.positives * outcome->weights[1],
                        outcome->total.negatives * outcome->weights[0]};
    return score_correlation((Mass){recall * total.positives, false_rate * total.negatives}, total);
}

/* The two classes' rates err independently, so their effects add as squares. */
Estimate measure_correlation(const Outcome *outcome)
{
    const Estimate recall = measure_recall(outcome);
    const Estimate false_rate =
        proportion((double)outcome->covered.negatives / outcome->total.negatives,
                   outcome->total.negatives / (1 + outcome->excess[0]));
    if (isnan(recall.value) || isnan(false_rate.value))
        return UNKNOWN;
    const double value = correlation_at(outcome, recall.value, false_rate.value);
    const double down = hypot(value - correlation_at(outcome, recall.low, false_rate.value),
                              value - correlation_at(outcome, recall.value, false_rate.high));
    const double up = hypot(value - correlation_at(outcome, recall.high, false_rate.value),
                            value - correlation_at(outcome, recall.value, false_rate.low));
    return (Estimate){value, MAX(value - down, -1), MIN(value + up, 1)};
}

static int compare_scores(const void *first, const void *second, void *scores)
{
    const double a = ((const double *)scores)[*(const guint *)first];
    const double b = ((const double *)scores)[*(const guint *)second];
    return (a > b) - (a < b);
}

Ranking measure_ranking(const double *scores, const Bitset *examples, const Bitset *positives)
{
    g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(guint));
    BITSET_FOREACH (example, examples)
        g_array_append_val(order, example);
    g_array_sort_with_data(order, compare_scores, (void *)scores);
    double lower[2] = {0, 0};
    double ordered = 0;
    for (guint first = 0, end = 0; first < order->len; first = end) {
        double tied[2] = {0, 0};
        for (; end < order->len && scores[g_array_index(order, guint, end)] ==
                                       scores[g_array_index(order, guint, first)];
             end++)
            tied[bitset_has(positives, g_array_index(order, guint, end))]++;
        ordered += tied[1] * (lower[0] + tied[0] / 2);
        lower[0] += tied[0];
        lower[1] += tied[1];
    }
    return (Ranking){lower[0] * lower[1], ordered};
}

/* Newcombe's form of Hanley and McNeil's variance. */
static double auc_deviation(double auc, Mass total)
{
    const double half = MAX((total.positives + total.negatives) / 2 - 1, 0);
    return sqrt(auc * (1 - auc) * (1 + half * ((1 - auc) / (2 - auc) + auc / (1 + auc))) /
                (total.positives * total.negatives));
}

/* As in Wilson's interval, each end is the value from which the estimate is Z deviations away. */
static double auc_end(double auc, double limit, Mass total)
{
    enum { HALVINGS = 40 };
    double near = auc;
    for (guint i = 0; i < HALVINGS; i++) {
        const double middle = (near + limit) / 2;
        *(fabs(middle - auc) < Z * auc_deviation(middle, total) ? &near : &limit) = middle;
    }
    return near;
}

Estimate measure_auc(Ranking ranking, const Outcome *outcome)
{
    if (ranking.pairs == 0)
        return UNKNOWN;
    const double auc = ranking.ordered / ranking.pairs;
    const Mass total = {outcome->total.positives / (1 + outcome->excess[1]),
                        outcome->total.negatives / (1 + outcome->excess[0])};
    return (Estimate){auc, auc_end(auc, 0, total), auc_end(auc, 1, total)};
}

/* Independent errors add as squares. At 0 or 1 the log-odds are infinite, so the further error is
 * taken at the interval's end. */
static double widened_end(double value, double end, double step)
{
    const double odds = end / (1 - end) * exp(step);
    const double further = end > 0 && end < 1 ? odds / (1 + odds) - end : 0;
    return CLAMP(value + copysign(hypot(end - value, further), step), 0, 1);
}

Estimate measure_widen(Estimate share, double deviation)
{
    return isnan(share.value) || deviation <= 0
               ? share
               : (Estimate){share.value, widened_end(share.value, share.low, -Z * deviation),
                            widened_end(share.value, share.high, Z * deviation)};
}
