#include "fit/scorecard.h"

#include <math.h>
#include <string.h>

enum { N_TERMS = SCORECARD_LIMIT + 1, FINAL_STEPS = 12 };

static const double RIDGE = 20;
static const double RIDGE_EASING = 0.25;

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
static const double LONGEST_STEP = 2; /* of Newton's method, in log-odds */
static const double SETTLED = 0.1;    /* a step so short needs no other before the next rule */

/* The training examples that meet the same rules. All of a group have one probability, so the
 * weights are refitted on groups and not on examples. */
typedef struct {
    guint64 terms; /* bit 0 for the base, and a bit for each rule */
    guint counts[2];
    guint split; /* while a rule is added: the group of those that meet it, or 0 */
    SumPair pairs[2];
} Group;

typedef struct {
    const Labels *labels;
    guint n_terms;
    double weights[N_TERMS];
    GArray *groups;
    guint32 *group_of; /* by example */
    SumPair *pairs;    /* by example: its gradient, and its curvature */
    double unit;
    double curvature; /* of all */
} Booster;

double logistic(double log_odds)
{
    return 1 / (1 + exp(-log_odds));
}

static Group *group_at(const Booster *booster, guint position)
{
    return &g_array_index(booster->groups, Group, position);
}

static double group_probability(const Booster *booster, const Group *group)
{
    double log_odds = 0;
    for (guint64 terms = group->terms; terms != 0; terms &= terms - 1)
        log_odds += booster->weights[__builtin_ctzll(terms)];
    return logistic(log_odds);
}

/* Solves Ax = b by Cholesky's method, from the lower half of A. b becomes x. */
static void solve(double a[N_TERMS][N_TERMS], double *b, guint n)
{
    for (guint i = 0; i < n; i++) {
        for (guint j = 0; j <= i; j++) {
            for (guint k = 0; k < j; k++)
                a[i][j] -= a[i][k] * a[j][k];
            a[i][j] = j < i ? a[i][j] / a[j][j] : sqrt(MAX(a[i][i], DBL_EPSILON));
        }
        for (guint k = 0; k < i; k++)
            b[i] -= a[i][k] * b[k];
        b[i] /= a[i][i];
    }
    for (guint i = n; i-- > 0;) {
        for (guint k = i + 1; k < n; k++)
            b[i] -= a[k][i] * b[k];
        b[i] /= a[i][i];
    }
}

/* One step of Newton's method on all weights. Returns its length. The ridge eases as a weight
 * grows: it is there to damp flukes, and would otherwise make a strong rule's probability too low.
 */
static double refit_step(Booster *booster)
{
    double hessian[N_TERMS][N_TERMS] = {{0}};
    double step[N_TERMS] = {0};
    for (guint i = 0; i < booster->groups->len; i++) {
        const Group *group = group_at(booster, i);
        const double p = group_probability(booster, group);
        const double size = group->counts[0] + group->counts[1];
        guint met[N_TERMS];
        guint n_met = 0;
        for (guint64 terms = group->terms; terms != 0; terms &= terms - 1) {
            const guint term = met[n_met++] = (guint)__builtin_ctzll(terms);
            step[term] += group->counts[1] - size * p;
            for (guint j = 0; j < n_met; j++)
                hessian[term][met[j]] += size * p * (1 - p);
        }
    }
    for (guint term = 1; term < booster->n_terms; term++) {
        const double weight = booster->weights[term];
        const double ridge = RIDGE / pow(1 + RIDGE_EASING * weight * weight, 2);
        step[term] -= ridge * weight;
        hessian[term][term] += ridge;
    }
    solve(hessian, step, booster->n_terms);
    double longest = 0;
    for (guint term = 0; term < booster->n_terms; term++)
        longest = MAX(longest, fabs(step[term]));
    for (guint term = 0; term < booster->n_terms; term++)
        booster->weights[term] += step[term] * MIN(1, LONGEST_STEP / longest);
    return longest;
}

static void refit(Booster *booster, double settled)
{
    for (guint step = 0; step < FINAL_STEPS && refit_step(booster) > settled; step++)
        continue;
}

static void fill_pairs(Booster *booster)
{
    booster->curvature = 0;
    for (guint i = 0; i < booster->groups->len; i++) {
        Group *group = group_at(booster, i);
        const double p = group_probability(booster, group);
        const guint32 curvature = (guint32)MAX(lround(p * (1 - p) / booster->unit), 1);
        for (guint label = 0; label < 2; label++)
            group->pairs[label] = pair_of((gint32)lround((label - p) / booster->unit), curvature);
        booster->curvature +=
            (double)curvature * (group->counts[0] + group->counts[1]) * booster->unit;
    }
    BITSET_FOREACH (example, booster->labels->training)
        booster->pairs[example] = group_at(booster, booster->group_of[example])
                                      ->pairs[bitset_has(booster->labels->positives, example)];
}

static void add_term(Booster *booster, const Conjunction *rule)
{
    g_autoptr(Bitset) covered = conjunction_cover(rule, booster->labels->training);
    const guint64 bit = G_GUINT64_CONSTANT(1) << booster->n_terms++;
    const guint n_before = booster->groups->len;
    BITSET_FOREACH (example, covered) {
        const guint old = booster->group_of[example];
        if (group_at(booster, old)->split == 0) {
            const Group part = {.terms = group_at(booster, old)->terms | bit};
            group_at(booster, old)->split = booster->groups->len;
            g_array_append_val(booster->groups, part);
        }
        const guint label = (guint)bitset_has(booster->labels->positives, example);
        booster->group_of[example] = group_at(booster, old)->split;
        group_at(booster, old)->counts[label]--;
        group_at(booster, booster->group_of[example])->counts[label]++;
    }
    /* A group that has moved whole leaves no empty one behind. */
    g_autofree guint32 *places = g_new0(guint32, booster->groups->len);
    guint kept = 0;
    for (guint i = 0; i < booster->groups->len; i++) {
        Group group = *group_at(booster, i);
        group.split = 0;
        places[i] = kept;
        if (i >= n_before || group.counts[0] + group.counts[1] > 0)
            *group_at(booster, kept++) = group;
    }
    g_array_set_size(booster->groups, kept);
    BITSET_FOREACH (example, booster->labels->training)
        booster->group_of[example] = places[booster->group_of[example]];
}

/* The fall in the logistic loss from one more weight, as the base makes room for it. */
static Merit judge(Sums sums, const void *data)
{
    const Booster *booster = data;
    const double inside = sums.lower + RIDGE;
    const double outside = booster->curvature - sums.lower + RIDGE;
    const double gain = sums.upper * sums.upper * (inside + outside) / (2 * inside * outside);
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
static Prices prices_for(Hits all, double full_price)
{
    const double curvature =
        (double)all.positives * all.negatives / (all.positives + all.negatives);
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

static double rounded(double weight)
{
    const double scale = pow(10, WEIGHT_DIGITS);
    return round(weight * scale) / scale + 0.0;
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
static void tidy(Scorecard *scorecard)
{
    Scorecard tidied = {.base = scorecard->base, .significant = scorecard->significant};
    for (guint i = 0; i < scorecard->n_rules; i++) {
        for (guint j = 0; j < i; j++) {
            if (conjunction_equal(&scorecard->rules[i], &scorecard->rules[j])) {
                scorecard->weights[i] += scorecard->weights[j];
                scorecard->weights[j] = 0;
            }
        }
    }
    for (guint i = 0; i < scorecard->n_rules; i++) {
        const double weight = rounded(scorecard->weights[i]);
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
    g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(Group));
    g_autofree guint32 *group_of = g_new0(guint32, labels->training->size);
    g_autofree SumPair *pairs = g_new0(SumPair, labels->training->size);
    Booster booster = {
        labels,   1,     {log((all.positives + 0.5) / (all.negatives + 0.5))}, groups,
        group_of, pairs, conjunctions_unit(all.positives + all.negatives),     0};
    g_array_append_vals(groups, &(Group){.terms = 1, .counts = {all.negatives, all.positives}}, 1);
    ConjunctionSearch search = {.space = *space,
                                .examples = labels->training,
                                .pairs = pairs,
                                .unit = booster.unit,
                                .judge = judge,
                                .judge_data = &booster,
                                .prices = prices_for(all, CHOOSING_PRICE)};
    Scorecard *scorecard = g_new0(Scorecard, 1);
    double least_gain = 0;
    while (scorecard->n_rules < MIN(max_rules, SCORECARD_LIMIT) &&
           MIN(all.positives, all.negatives) > 0) {
        fill_pairs(&booster);
        Conjunction *rule = &scorecard->rules[scorecard->n_rules];
        if (!find_rule(&search, prices_for(all, KEEPING_PRICE), rule) ||
            (!has_rule(scorecard, rule) && is_noise(search, rule, &least_gain)))
            break;
        const Conjunction trimmed = conjunction_trim(*rule, labels);
        if (!has_rule(scorecard, &trimmed))
            *rule = trimmed;
        scorecard->significant |= conjunction_is_significant(rule, labels);
        scorecard->n_rules++;
        add_term(&booster, rule);
        refit(&booster, SETTLED);
    }
    if (scorecard->n_rules > 0)
        refit(&booster, pow(10, -WEIGHT_DIGITS));
    scorecard->base = rounded(booster.weights[0] + log(labels->weights[1] / labels->weights[0]));
    for (guint i = 0; i < scorecard->n_rules; i++)
        scorecard->weights[i] = booster.weights[i + 1];
    const gboolean is_full = scorecard->n_rules == MIN(max_rules, SCORECARD_LIMIT);
    tidy(scorecard);
    scorecard->is_full = is_full;
    return scorecard;
}

double *scorecard_log_odds(const Scorecard *scorecard, guint n_examples)
{
    double *log_odds = g_new0(double, n_examples);
    g_autoptr(Bitset) all = bitset_new_range(n_examples, 0, n_examples);
    for (guint example = 0; example < n_examples; example++)
        log_odds[example] = scorecard->base;
    for (guint i = 0; i < scorecard->n_rules; i++) {
        g_autoptr(Bitset) covered = conjunction_cover(&scorecard->rules[i], all);
        BITSET_FOREACH (example, covered)
            log_odds[example] += scorecard->weights[i];
    }
    return log_odds;
}
