#include "fit/clusters.h"

#include <math.h>
#include <stdlib.h>

enum { OUTLIERS = 2 };

static int compare_keys(const void *first, const void *second, void *keys)
{
    const guint64 a = ((const guint64 *)keys)[*(const guint *)first];
    const guint64 b = ((const guint64 *)keys)[*(const guint *)second];
    return (a > b) - (a < b);
}

Clusters *clusters_new(const guint64 *keys, guint n_examples)
{
    Clusters *clusters = g_new(Clusters, 1);
    *clusters = (Clusters){0, n_examples, g_new0(guint32, n_examples + 1)};
    g_autofree guint *order = g_new0(guint, n_examples + 1);
    for (guint i = 0; i < n_examples; i++)
        order[i] = i;
    qsort_r(order, n_examples, sizeof *order, compare_keys, (void *)keys);
    for (guint i = 0; i < n_examples; i++) {
        clusters->count += i == 0 || keys[order[i]] != keys[order[i - 1]];
        clusters->of[order[i]] = clusters->count - 1;
    }
    return clusters;
}

void clusters_free(Clusters *clusters)
{
    if (clusters != NULL)
        g_free(clusters->of);
    g_free(clusters);
}

/* The sums of one cluster's values, or of all. */
typedef struct {
    double count;
    double sum;
    double squares;
} Moments;

static void add_value(Moments *moments, double value)
{
    *moments =
        (Moments){moments->count + 1, moments->sum + value, moments->squares + value * value};
}

static Moments total_of(const Moments *sums, guint count)
{
    Moments total = {0, 0, 0};
    for (guint i = 0; i < count; i++)
        total = (Moments){total.count + sums[i].count, total.sum + sums[i].sum,
                          total.squares + sums[i].squares};
    return total;
}

static double variance_of(Moments total)
{
    const double mean = total.sum / MAX(total.count, 1);
    return total.squares / MAX(total.count, 1) - mean * mean;
}

/* The mean product of two deviations within a cluster, as a share of the variance. */
static Dependence dependence_of(const Moments *sums, guint count)
{
    const Moments total = total_of(sums, count);
    const double mean = total.sum / MAX(total.count, 1);
    const double variance = variance_of(total);
    double products = 0;
    double pairs = 0;
    for (guint i = 0; i < count; i++) {
        const double excess = sums[i].sum - mean * sums[i].count;
        products += excess * excess - (sums[i].squares - mean * (sums[i].sum + excess));
        pairs += sums[i].count * (sums[i].count - 1);
    }
    if (variance * pairs <= 0)
        return (Dependence){0, 0};
    const double correlation = CLAMP(products / (variance * pairs), 0, 1);
    return (Dependence){correlation, correlation * sqrt(pairs / 2)};
}

static Moments *sum_members(const Clusters *clusters, const Bitset *examples, const Bitset *members)
{
    Moments *sums = g_new0(Moments, clusters->count + 1);
    BITSET_FOREACH (example, examples)
        add_value(&sums[clusters->of[example]], bitset_has(members, example));
    return sums;
}

Dependence clusters_dependence(const Clusters *clusters, const Bitset *examples,
                               const Bitset *members)
{
    g_autofree Moments *sums = sum_members(clusters, examples, members);
    return dependence_of(sums, clusters->count);
}

static double rarer_side(Moments moments)
{
    return MIN(moments.sum, moments.count - moments.sum);
}

Dependence clusters_usual_dependence(const Clusters *clusters, const Bitset *examples,
                                     const Bitset *members)
{
    g_autofree Moments *sums = sum_members(clusters, examples, members);
    const Moments total = total_of(sums, clusters->count);
    const Dependence of_all = dependence_of(sums, clusters->count);
    const double mean = total.sum / MAX(total.count, 1);
    for (guint round = 0; round < OUTLIERS; round++) {
        guint furthest = 0;
        for (guint i = 0; i < clusters->count; i++) {
            if (fabs(sums[i].sum - mean * sums[i].count) >
                fabs(sums[furthest].sum - mean * sums[furthest].count))
                furthest = i;
        }
        sums[furthest] = (Moments){0, 0, 0};
    }
    return 2 * rarer_side(total_of(sums, clusters->count)) > rarer_side(total)
               ? dependence_of(sums, clusters->count)
               : of_all;
}

double clusters_pairs(const Clusters *clusters, const Bitset *examples)
{
    g_autofree guint *sizes = g_new0(guint, clusters->count + 1);
    double pairs = 0;
    BITSET_FOREACH (example, examples)
        pairs += 2.0 * sizes[clusters->of[example]]++;
    return pairs;
}

double clusters_inflation(const Clusters *clusters, const Bitset *examples, double correlation)
{
    return 1 + correlation * clusters_pairs(clusters, examples) / MAX(bitset_count(examples), 1);
}

double clusters_covariance(const Clusters *clusters, const Bitset *examples, const double *values)
{
    g_autofree Moments *sums = g_new0(Moments, clusters->count + 1);
    BITSET_FOREACH (example, examples)
        add_value(&sums[clusters->of[example]], values[example]);
    return dependence_of(sums, clusters->count).correlation *
           variance_of(total_of(sums, clusters->count));
}

double clusters_feature_correlation(const Clusters *clusters, const Feature *feature)
{
    g_autofree Moments *sums = g_new0(Moments, clusters->count + 1);
    for (guint example = 0; example < clusters->n_examples; example++)
        add_value(&sums[clusters->of[example]], feature->bins[example]);
    return dependence_of(sums, clusters->count).correlation;
}
