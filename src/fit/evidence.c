#include "fit/evidence.h"

#include <math.h>

#include "fit/scorecard.h"

enum {
    PARTS = 3,
    PROBE_RULES = 6,
    /* A search picks the thresholds that follow the clusters most, so a feature's correlation
     * counts for so many times what it measures. */
    PICKED_THRESHOLDS = 3,
};

/* Sets the errors of the examples in one part of the clusters, by a scorecard of the others. */
static void find_errors(const Clusters *clusters, const SearchSpace *space, const Labels *labels,
                        guint part, double *errors)
{
    g_autoptr(Bitset) others = bitset_new(clusters->n_examples);
    BITSET_FOREACH (example, labels->training) {
        if (clusters->of[example] % PARTS != part)
            bitset_add(others, example);
    }
    g_autofree Scorecard *scorecard =
        scorecard_fit(space, &(Labels){others, labels->positives, {1, 1}, NULL}, PROBE_RULES);
    g_autofree double *log_odds = scorecard_totals(scorecard, clusters->n_examples);
    BITSET_FOREACH (example, labels->training) {
        if (!bitset_has(others, example))
            errors[example] = bitset_has(labels->positives, example) - logistic(log_odds[example]);
    }
}

/* What rules can explain of a cluster is no chance. It is measured on clusters that those rules
 * have not seen, so that a rule which only names clusters explains nothing. */
static double unexplained_correlation(const Clusters *clusters, const SearchSpace *space,
                                      const Labels *labels)
{
    const Hits all = labels_count(labels, labels->training);
    const double whole =
        clusters_dependence(clusters, labels->training, labels->positives).correlation;
    if (whole == 0)
        return 0;
    g_autofree double *errors = g_new0(double, clusters->n_examples);
    for (guint part = 0; part < PARTS; part++)
        find_errors(clusters, space, labels, part, errors);
    const double rate = (double)all.positives / (all.positives + all.negatives);
    return MIN(whole,
               clusters_covariance(clusters, labels->training, errors) / (rate * (1 - rate)));
}

/* The excess is Moulton's. A fluke's effect on a rate grows with its root, and so does the cost. */
static void price(const Clusters *clusters, double inflation, GPtrArray *features)
{
    for (guint i = 0; i < features->len; i++) {
        Feature *feature = features->pdata[i];
        if (isnan(feature->clustering))
            feature->clustering =
                MIN(PICKED_THRESHOLDS * clusters_feature_correlation(clusters, feature), 1);
        feature->excess = (inflation - 1) * feature->clustering;
        feature->cost = feature->plain_cost * sqrt(1 + feature->excess);
    }
    features_put_in_order(features);
}

void evidence_price(const Clusters *clusters, const SearchSpace *space, const Labels *labels,
                    GPtrArray *features)
{
    SearchSpace probing = *space;
    probing.features = features;
    probing.beam = probing.max_length = 1;
    price(clusters, 1, features);
    const double correlation = unexplained_correlation(clusters, &probing, labels);
    price(clusters, clusters_inflation(clusters, labels->training, correlation), features);
}
