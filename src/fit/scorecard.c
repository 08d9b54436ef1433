#include "fit/scorecard.h"

#include <math.h>

/* The share of its cost that a condition must gain where examples are many: to be preferred to
 * another, and for its rule to be worth having at all. */
static const double CHOOSING_PRICE = 0.2;
static const double KEEPING_PRICE = 0.3;
static const double HALF_PRICE_CURVATURE = 300;
static const double JOINING_PRICE = 1.5; /* in nats, for each condition after the first */

/* Real causes grow weaker by degrees, and then a weak rule is worth having though it may be luck.
 * After so sharp a fall in gain, what is left is noise. */
static const double CLIFF = 10;
static const double USUAL_FLUKE = 5; /* in nats; a fall to less is no sharper */

/* So much of its gain counts for a rule with a negative weight, which can be no row's reason. */
static const double LOWERING_SHARE = 0.7;

static const double SIGNIFICANCE_LEVEL = 0.05;
static const double SETTLED = 0.1; /* a step so short needs no other before the next rule */

static Merit judge(Sums sums, const void *booster)
{
    const double gain = booster_gain(booster, sums);
    const double preferred = sums.upper > 0 ? gain : LOWERING_SHARE * gain;
    return (Merit){preferred, preferred};
}

gboolean conjunction_is_significant(const Conjunction *conjunction, const Labels *labels)
{
    g_autoptr(Bitset) covered = conjunction_cover(conjunction, labels->training);
    return hits_evidence(labels_count(labels, covered), labels_count(labels, labels->training)) >
           conjunction_luck(conjunction, -log(SIGNIFICANCE_LEVEL));
}

/* The ridge already takes most of a fluke's gain where examples are few, and none where they are
 * many. */
static Prices prices_for(const Labels *labels, double full_price)
{
    const Hits all = labels_count(labels, labels->training);
    const double size = (double)all.positives + all.negatives;
    const double curvature =
        labels->amounts != NULL ? size / 4 : (double)all.positives * all.negatives / size;
    const double price = full_price * curvature / (curvature + HALF_PRICE_CURVATURE);
    return (Prices){price, price, JOINING_PRICE / price};
}

/* The next rule, if one is worth having. Once the best rule is not, only cheaper ones are looked
 * for. */
static gboolean find_rule(ConjunctionSearch *search, Prices keeping, Conjunction *rule)
{
    ConjunctionSearch strict = *search;
    strict.prices = keeping;
    *rule = conjunctions_improve(search, conjunctions_search(search), FALSE).conjunction;
    if (rule->length > 0 && conjunctions_judge(&strict, rule).merit.quality > 0)
        return TRUE;
    if (search->prices.quality == keeping.quality)
        return FALSE;
    *search = strict;
    const Found found = conjunctions_improve(search, conjunctions_search(search), FALSE);
    *rule = found.conjunction;
    return found.merit.quality > 0;
}

static double rounded(const Booster *booster, double weight)
{
    const double size =
        booster->amounts.deviation > 0 ? floor(log10(booster->amounts.deviation)) : 0;
    const double power = pow(10, fabs(WEIGHT_DIGITS - size));
    return (size < WEIGHT_DIGITS ? round(weight * power) / power : round(weight / power) * power) +
           0.0;
}

static gboolean has_rule(const Scorecard *scorecard, const Conjunction *rule)
{
    for (guint i = 0; i < scorecard->n_rules; i++) {
        if (conjunction_equal(&scorecard->rules[i], rule))
            return TRUE;
    }
    return FALSE;
}

/* Whether a new rule is over the cliff. If not, `least_gain` takes account of it. */
static gboolean is_noise(ConjunctionSearch search, const Conjunction *rule, double *least_gain)
{
    search.prices = (Prices){0};
    const double gain = conjunctions_judge(&search, rule).merit.quality;
    double plain_cost = 0;
    for (guint i = 0; i < rule->length; i++)
        plain_cost +=
            condition_cost(rule->conditions[i]) / sqrt(1 + rule->conditions[i].feature->excess);
    if (gain < plain_cost && MAX(gain, USUAL_FLUKE) * CLIFF < *least_gain)
        return TRUE;
    *least_gain = *least_gain > 0 ? MIN(*least_gain, gain) : gain;
    return FALSE;
}

/* Boosting takes a rule again when the ridge has held its weight too low. A reader wants it once,
 * and the heaviest first. */
static void tidy(Scorecard *scorecard, const Booster *booster)
{
    Scorecard tidied = {.base = scorecard->base,
                        .significant = scorecard->significant,
                        .is_full = scorecard->is_full};
    for (guint i = 0; i < scorecard->n_rules; i++) {
        for (guint j = 0; j < i; j++) {
            if (conjunction_equal(&scorecard->rules[i], &scorecard->rules[j])) {
                scorecard->weights[i] += scorecard->weights[j];
                scorecard->weights[j] = 0;
            }
        }
    }
    for (guint i = 0; i < scorecard->n_rules; i++) {
        const double weight = rounded(booster, scorecard->weights[i]);
        if (weight == 0)
            continue;
        guint place = tidied.n_rules++;
        for (; place > 0 && fabs(tidied.weights[place - 1]) < fabs(weight); place--) {
            tidied.rules[place] = tidied.rules[place - 1];
            tidied.weights[place] = tidied.weights[place - 1];
        }
        tidied.rules[place] = scorecard->rules[i];
        tidied.weights[place] = weight;
    }
    *scorecard = tidied;
}

Scorecard *scorecard_fit(const SearchSpace *space, const Labels *labels, guint max_rules)
{
    const Hits all = labels_count(labels, labels->training);
    g_auto(Booster) booster = booster_new(labels);
    ConjunctionSearch search = {.space = *space,
                                .examples = labels->training,
                                .pairs = booster.pairs,
                                .unit = booster.unit,
                                .judge = judge,
                                .judge_data = &booster,
                                .prices = prices_for(labels, CHOOSING_PRICE)};
    Scorecard *scorecard = g_new0(Scorecard, 1);
    const Prices keeping = prices_for(labels, KEEPING_PRICE);
    double least_gain = 0;
    while (scorecard->n_rules < MIN(max_rules, SCORECARD_LIMIT) &&
           MIN(all.positives, all.negatives) > 0) {
        booster_fill_pairs(&booster);
        Conjunction *rule = &scorecard->rules[scorecard->n_rules];
        if (!find_rule(&search, keeping, rule) ||
            (!has_rule(scorecard, rule) && is_noise(search, rule, &least_gain)))
            break;
        const Conjunction trimmed = conjunction_trim(*rule, labels);
        if (!has_rule(scorecard, &trimmed))
            *rule = trimmed;
        scorecard->significant |= conjunction_is_significant(rule, labels);
        scorecard->n_rules++;
        booster_add_term(&booster, rule);
        booster_refit(&booster, SETTLED);
    }
    if (scorecard->n_rules > 0)
        booster_refit(&booster, pow(10, -WEIGHT_DIGITS));
    scorecard->base = rounded(&booster, booster_weight(&booster, 0));
    for (guint i = 0; i < scorecard->n_rules; i++)
        scorecard->weights[i] = booster_weight(&booster, i + 1);
    scorecard->is_full = scorecard->n_rules == MIN(max_rules, SCORECARD_LIMIT);
    tidy(scorecard, &booster);
    return scorecard;
}

double *scorecard_totals(const Scorecard *scorecard, guint n_examples)
{
    double *totals = g_new0(double, n_examples);
    g_autoptr(Bitset) all = bitset_new_range(n_examples, 0, n_examples);
    for (guint example = 0; example < n_examples; example++)
        totals[example] = scorecard->base;
    for (guint i = 0; i < scorecard->n_rules; i++) {
        g_autoptr(Bitset) covered = conjunction_cover(&scorecard->rules[i], all);
        BITSET_FOREACH (example, covered)
            totals[example] += scorecard->weights[i];
    }
    return totals;
}
