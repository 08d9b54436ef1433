#include "fit/rule_set.h"

#include <math.h>

#include "base/hash.h"
#include "fit/spread.h"

enum { REVISIONS = 2 };

static const double GUIDE_PRICE =
    0.25; /* for a nat of a condition's cost, while a rule is refined */
static const double QUALITY_PRICE =
    0.009; /* the same in correlation, times the root of the rarer class's size */
static const double LEAST_EVIDENCE = 0.5; /* of a further rule, as a share of its cost */
static const double SCORECARD_TRUST = 0.5;

/* What a negative counts as at first. The one best rule is often a blur of several sharp ones, and
 * once it is taken they are never found. */
static const double FIRST_CAUTION = 4;

/* A segment is reported even if it lowers the correlation, provided that it is so many times as
 * positive as the whole and as what is left after it, and holds this share of all positives. */
static const double SEGMENT_LIFT = 3;
static const double SEGMENT_CONTRAST = 6;
static const double SEGMENT_SHARE = 0.1;

typedef struct {
    const RuleSetSettings *settings;
    const Labels *labels;
    gboolean one_by_one;
    gboolean bounded; /* by a least precision or number of positives that the best rules miss */
    GArray *rules;
    SumPair *pairs; /* by example: how positive it counts as, and 1 */
    double unit;
    Mass total; /* weighted, like `covered` */
    double price;
    double sharpness; /* how many times less the examples' shares vary than labels would */
    guint n_draws;

    /* What the rule in question is added to. */
    guint position;
    Mass covered;
    Bitset *open; /* the examples that it is judged on */
    Sums open_sums;
    gboolean seeks_segment;
    double caution; /* what a negative counts as */
} Fitter;

static Mass mass_of(const Fitter *fitter, Sums sums)
{
    return (Mass){sums.upper * fitter->labels->weights[1],
                  (sums.lower - sums.upper) * fitter->labels->weights[0]};
}

static Sums sums_of(const Fitter *fitter, const Bitset *examples)
{
    SumPair total = 0;
    BITSET_FOREACH (example, examples)
        total += fitter->pairs[example];
    return (Sums){pair_upper(total) * fitter->unit, pair_lower(total) * fitter->unit};
}

static double correlation_of(const Fitter *fitter, Mass covered)
{
    return fitter->sharpness *
           score_correlation(
               (Mass){covered.positives, covered.negatives * fitter->caution},
               (Mass){fitter->total.positives, fitter->total.negatives * fitter->caution});
}

static double quality_of(const Fitter *fitter, Sums sums, double guide)
{
    const RuleSetSettings *settings = fitter->settings;
    const Mass own = mass_of(fitter, sums);
    if (own.positives + 0.5 < settings->min_positives ||
        own.negatives > settings->max_negatives + 0.5 ||
        own.positives < settings->min_precision * (own.positives + own.negatives))
        return -INFINITY;
    if (settings->score != NULL)
        return settings->score->quality(own, mass_of(fitter, fitter->open_sums));
    if (fitter->seeks_segment)
        return guide;
    if (fitter->one_by_one)
        return sums.upper;
    return correlation_of(fitter, (Mass){fitter->covered.positives + own.positives,
                                         fitter->covered.negatives + own.negatives});
}

/* The guide is half the chi-squared statistic among the open examples. One added to the variance
 * keeps a few positives of a rare class from looking like much. */
static Merit judge(Sums sums, const void *data)
{
    const Fitter *fitter = data;
    const double rate = fitter->open_sums.upper / fitter->open_sums.lower;
    const double excess = sums.upper - rate * sums.lower;
    if (excess <= 0)
        return (Merit){0, -INFINITY};
    const double variance =
        rate * (1 - rate) * sums.lower * (1 - sums.lower / fitter->open_sums.lower);
    const double guide =
        fitter->sharpness * fitter->sharpness * excess * excess / (2 * (variance + 1));
    return (Merit){guide, quality_of(fitter, sums, guide)};
}

static void tell_candidate(const Conjunction *candidate, void *data)
{
    const Fitter *fitter = data;
    fitter->settings->on_candidate(candidate, fitter->position + 1,
                                   fitter->settings->candidate_data);
}

/* Prepares the search for the rule at `position`, which may be one past the last, given the others.
 * What they cover no longer counts, unless each rule is judged alone: then its negatives still do.
 */
static ConjunctionSearch search_for(Fitter *fitter, guint position)
{
    const RuleSetSettings *settings = fitter->settings;
    g_autoptr(GArray) others = g_array_copy(fitter->rules);
    if (position < others->len)
        g_array_remove_index(others, position);
    g_autoptr(Bitset) covered = conjunctions_cover(others, fitter->labels->training);
    fitter->covered = mass_of(fitter, sums_of(fitter, covered));
    if (fitter->one_by_one)
        bitset_intersect(covered, fitter->labels->positives);
    g_free(fitter->open);
    fitter->open = bitset_copy(fitter->labels->training);
    bitset_subtract(fitter->open, covered);
    fitter->open_sums = sums_of(fitter, fitter->open);
    fitter->position = position;
    const double charge = settings->score != NULL ? settings->score->charge : 0;
    /* Caution makes a condition that sheds a negative by luck worth more, and so it costs more. */
    const double price = fitter->seeks_segment ? 1
                         : fitter->one_by_one  ? MAX(charge, 1e-6)
                                               : fitter->price * sqrt(fitter->caution);
    return (ConjunctionSearch){.space = settings->space,
                               .examples = fitter->open,
                               .pairs = fitter->pairs,
                               .unit = fitter->unit,
                               .holds_shares = TRUE,
                               .judge = judge,
                               .judge_data = fitter,
                               .prices = {GUIDE_PRICE, price, 0},
                               .on_kept = settings->on_candidate != NULL ? tell_candidate : NULL,
                               .kept_data = fitter};
}

static void draw_seeds(Fitter *fitter, ConjunctionSearch *search)
{
    g_autoptr(Bitset) positives = bitset_both(fitter->open, fitter->labels->positives);
    const guint count = bitset_count(positives);
    search->n_seeds = count > 0 ? fitter->settings->seeding.n_seeds : 0;
    for (guint i = 0; i < search->n_seeds; i++) {
        guint example = bitset_next(positives, 0);
        for (guint64 skips = hash_scramble(fitter->settings->seed + ++fitter->n_draws) % count;
             skips > 0; skips--)
            example = bitset_next(positives, example + 1);
        search->seeds[i] = example;
    }
}

/* A rule can always be pushed within a bound by conditions that shed its negatives by luck. This
 * drops those that sort the rule's examples no better than the luckiest would. */
static Found without_flukes(const Fitter *fitter, const ConjunctionSearch *search, Found found)
{
    Conjunction rule = found.conjunction;
    while (fitter->bounded && rule.length > 1) {
        g_autoptr(Bitset) covered = conjunction_cover(&rule, fitter->open);
        Conjunction shorter = rule;
        double least = 0;
        for (guint i = 0; i < rule.length; i++) {
            const Conjunction rest = conjunction_without(&rule, i);
            g_autoptr(Bitset) wider = conjunction_cover(&rest, fitter->open);
            const double margin = hits_evidence(labels_count(fitter->labels, covered),
                                                labels_count(fitter->labels, wider)) -
                                  condition_cost(rule.conditions[i]);
            shorter = margin < least ? rest : shorter;
            least = MIN(least, margin);
        }
        if (shorter.length == rule.length)
            break;
        rule = shorter;
    }
    return rule.length < found.conjunction.length ? conjunctions_judge(search, &rule) : found;
}

static Found find_rule(Fitter *fitter, ConjunctionSearch search)
{
    Found best = {.merit = {-INFINITY, -INFINITY}};
    for (guint try = 0; try < fitter->settings->seeding.n_tries; try++) {
        draw_seeds(fitter, &search);
        const Found found = conjunctions_search(&search);
        best = found.merit.quality > best.merit.quality ? found : best;
    }
    search.n_seeds = 0;
    return best.conjunction.length > 0
               ? without_flukes(fitter, &search, conjunctions_improve(&search, best, TRUE))
               : best;
}

/* The bounds again, on the labels themselves and on all that the rule covers. Its evidence among
 * the open examples must be `share` of its cost. */
static gboolean is_acceptable(const Fitter *fitter, const Conjunction *rule, double share)
{
    const RuleSetSettings *settings = fitter->settings;
    const Labels *labels = fitter->labels;
    g_autoptr(Bitset) covered = conjunction_cover(rule, labels->training);
    const Mass mass = labels_weigh(labels, covered);
    bitset_intersect(covered, fitter->open);
    const Hits added = labels_count(labels, covered);

    return rule->length > 0 && added.positives * labels->weights[1] >= settings->min_positives &&
           mass.negatives <= settings->max_negatives &&
           mass_precision(mass) >= settings->min_precision &&
           hits_evidence(added, labels_count(labels, fitter->open)) >=
               share * conjunction_luck(rule, 0);
}

static gboolean pays(const Fitter *fitter, const Found *found)
{
    if (fitter->one_by_one)
        return is_acceptable(fitter, &found->conjunction, 1);
    const guint n_others = fitter->rules->len - (fitter->position < fitter->rules->len);
    if (n_others == 0)
        return is_acceptable(fitter, &found->conjunction, 0);
    return found->merit.quality > correlation_of(fitter, fitter->covered) &&
           is_acceptable(fitter, &found->conjunction, LEAST_EVIDENCE);
}

/* Fits each rule again to what the others leave, and drops those that no longer pay. */
static void revise(Fitter *fitter)
{
    for (guint i = 0; i < fitter->rules->len && !search_space_is_late(&fitter->settings->space);
         i++) {
        Conjunction *rule = &g_array_index(fitter->rules, Conjunction, i);
        const ConjunctionSearch search = search_for(fitter, i);
        const Found old = conjunctions_judge(&search, rule);
        const Found found =
            without_flukes(fitter, &search, conjunctions_improve(&search, old, TRUE));
        if (pays(fitter, &found))
            *rule = found.conjunction;
        else if (!pays(fitter, &old))
            g_array_remove_index(fitter->rules, i--);
    }
}

static RuleSetEnd add_rules(Fitter *fitter)
{
    const RuleSetSettings *settings = fitter->settings;
    /* A revision may drop what was just added, so the rounds are counted too. */
    for (guint round = 0; round <= 2 * fitter->rules->len + REVISIONS; round++) {
        const ConjunctionSearch search = search_for(fitter, fitter->rules->len);
        if (labels_count(fitter->labels, fitter->open).positives == 0)
            return END_BY_COVERAGE;
        if (fitter->rules->len >= settings->max_rules)
            return END_BY_COUNT;
        const Found found = find_rule(fitter, search);
        const gboolean adds = pays(fitter, &found);
        if (adds)
            g_array_append_val(fitter->rules, found.conjunction);
        if (search_space_is_late(&settings->space))
            return END_BY_TIME;
        if (!adds)
            break;
        if (!fitter->one_by_one && fitter->rules->len > 1)
            revise(fitter);
    }
    return fitter->rules->len == 0 ? END_BY_BOUNDS : END_BY_PRICE;
}

/* Beside a sharp rule, a large segment of middling precision lowers the correlation. It is a
 * finding all the same. */
static gboolean add_segment(Fitter *fitter)
{
    fitter->seeks_segment = TRUE;
    const Found found = find_rule(fitter, search_for(fitter, fitter->rules->len));
    g_autoptr(Bitset) covered = conjunction_cover(&found.conjunction, fitter->open);
    const Hits hits = labels_count(fitter->labels, covered);
    const Hits open = labels_count(fitter->labels, fitter->open);
    const Mass own = mass_of(fitter, (Sums){hits.positives, hits.positives + hits.negatives});
    const Mass left =
        mass_of(fitter, (Sums){open.positives - hits.positives,
                               open.positives + open.negatives - hits.positives - hits.negatives});
    const gboolean stands_out =
        is_acceptable(fitter, &found.conjunction, 2) &&
        own.positives >= SEGMENT_SHARE * fitter->total.positives &&
        mass_precision(own) >= SEGMENT_LIFT * mass_precision(fitter->total) &&
        mass_precision(own) >= SEGMENT_CONTRAST * mass_precision(left);
    if (stands_out)
        g_array_append_val(fitter->rules, found.conjunction);
    return stands_out;
}

/* Puts amounts on a scale from 0 to 1. Matthews' correlation with those is Pearson's, but for the
 * factor that is returned. */
static double share_amounts(const Labels *labels, const double *predictions, double *shares)
{
    const Spread spread = spread_of(labels->amounts, labels->training);
    double least = G_MAXDOUBLE;
    double most = -G_MAXDOUBLE;
    BITSET_FOREACH (example, labels->training) {
        shares[example] = spread_tame(spread, labels->amounts[example]);
        least = MIN(least, shares[example]);
        most = MAX(most, shares[example]);
    }
    if (most <= least)
        return 0;
    const Spread tamed = spread_of(shares, labels->training);
    BITSET_FOREACH (example, labels->training) {
        const double predicted = CLAMP(predictions[example], least, most);
        shares[example] =
            (SCORECARD_TRUST * predicted + (1 - SCORECARD_TRUST) * shares[example] - least) /
            (most - least);
    }
    return sqrt((tamed.mean - least) * (most - tamed.mean)) / tamed.deviation;
}

/* An example counts as the mean of its label and its probability, so a rule gains less from a label
 * that the scorecard finds unlikely. A bound that the user has set is on the labels alone. */
static void fill_pairs(Fitter *fitter, const Scorecard *scorecard)
{
    const Labels *labels = fitter->labels;
    const double trust = fitter->one_by_one || fitter->bounded ? 0 : SCORECARD_TRUST;
    const double shift = log(labels->weights[1] / labels->weights[0]);
    g_autofree double *totals = scorecard_totals(scorecard, labels->training->size);
    g_autofree double *shares = g_new0(double, labels->training->size);
    BITSET_FOREACH (example, labels->training)
        shares[example] = trust * logistic(totals[example] - shift) +
                          (1 - trust) * bitset_has(labels->positives, example);
    const Hits all = labels_count(labels, labels->training);
    fitter->sharpness =
        labels->amounts != NULL && trust > 0 && MIN(all.positives, all.negatives) > 0
            ? share_amounts(labels, totals, shares)
            : 1;
    BITSET_FOREACH (example, labels->training)
        fitter->pairs[example] = pair_of((gint32)lround(shares[example] / fitter->unit),
                                         (guint32)lround(1 / fitter->unit));
    fitter->total = mass_of(fitter, sums_of(fitter, labels->training));
}

void rule_set_put_in_order(GArray *rules, const Labels *labels)
{
    g_autoptr(Bitset) left = bitset_both(labels->training, labels->positives);
    for (guint first = 0; first < rules->len; first++) {
        g_autoptr(Bitset) most = NULL;
        for (guint i = first; i < rules->len; i++) {
            const Conjunction rule = g_array_index(rules, Conjunction, i);
            g_autoptr(Bitset) added = conjunction_cover(&rule, left);
            if (most != NULL && bitset_count(added) <= bitset_count(most))
                continue;
            g_free(most);
            most = g_steal_pointer(&added);
            g_array_insert_val(g_array_remove_index(rules, i), first, rule);
        }
        bitset_subtract(left, most);
    }
}

double rule_set_price(const Labels *labels)
{
    const Hits all = labels_count(labels, labels->training);
    return QUALITY_PRICE / sqrt(MAX(MIN(all.positives, all.negatives), 1));
}

gboolean rule_set_is_one_by_one(const RuleSetSettings *settings)
{
    return settings->score != NULL || settings->max_negatives != G_MAXUINT;
}

static GArray *fit(const RuleSetSettings *settings, gboolean bounded, const Labels *labels,
                   const Scorecard *scorecard, RuleSetEnd *end)
{
    const Hits all = labels_count(labels, labels->training);
    g_autofree SumPair *pairs = g_new0(SumPair, labels->training->size);
    Fitter fitter = {.settings = settings,
                     .labels = labels,
                     .one_by_one = rule_set_is_one_by_one(settings),
                     .rules = g_array_new(FALSE, FALSE, sizeof(Conjunction)),
                     .pairs = pairs,
                     .bounded = bounded,
                     .caution = 1,
                     .unit = conjunctions_unit(all.positives + all.negatives),
                     .price = rule_set_price(labels)};
    fill_pairs(&fitter, scorecard);
    if (settings->given != NULL)
        g_array_append_vals(fitter.rules, settings->given->data,
                            MIN(settings->given->len, settings->max_rules));
    *end = END_BY_CHANCE;
    if (MIN(all.positives, all.negatives) > 0) {
        if (!fitter.one_by_one && settings->given == NULL) {
            fitter.caution = FIRST_CAUTION;
            add_rules(&fitter);
            fitter.caution = 1;
        }
        revise(&fitter);
        *end = add_rules(&fitter);
    }
    while (!fitter.one_by_one && *end == END_BY_PRICE && fitter.rules->len < settings->max_rules &&
           add_segment(&fitter))
        continue;
    for (guint i = 0;
         !fitter.one_by_one && !bounded && settings->given == NULL && i < fitter.rules->len; i++)
        g_array_index(fitter.rules, Conjunction, i) =
            conjunction_trim(g_array_index(fitter.rules, Conjunction, i), labels);
    gboolean significant = scorecard->significant;
    for (guint i = 0; i < fitter.rules->len; i++)
        significant |=
            conjunction_is_significant(&g_array_index(fitter.rules, Conjunction, i), labels);
    if (!significant) {
        g_array_set_size(fitter.rules, 0);
        *end = *end == END_BY_TIME ? END_BY_TIME : END_BY_CHANCE;
    }
    rule_set_put_in_order(fitter.rules, labels);
    g_free(fitter.open);
    return fitter.rules;
}

static gboolean is_within_bounds(const GArray *rules, const RuleSetSettings *settings,
                                 const Labels *labels)
{
    g_autoptr(Bitset) left = bitset_copy(labels->training);
    for (guint i = 0; i < rules->len; i++) {
        g_autoptr(Bitset) covered =
            conjunction_cover(&g_array_index(rules, Conjunction, i), labels->training);
        const double precision = mass_precision(labels_weigh(labels, covered));
        bitset_intersect(covered, left);
        bitset_subtract(left, covered);
        if (labels_weigh(labels, covered).positives < settings->min_positives ||
            precision < settings->min_precision)
            return FALSE;
    }
    return TRUE;
}

/* A bound that the best rules meet anyway changes nothing. */
GArray *rule_set_fit(const RuleSetSettings *settings, const Labels *labels,
                     const Scorecard *scorecard, RuleSetEnd *end)
{
    if (rule_set_is_one_by_one(settings))
        return fit(settings, FALSE, labels, scorecard, end);
    RuleSetSettings loose = *settings;
    loose.min_precision = 0;
    loose.min_positives = MIN(settings->min_positives, 2);
    g_autoptr(GArray) best = fit(&loose, FALSE, labels, scorecard, end);
    return is_within_bounds(best, settings, labels) ? g_steal_pointer(&best)
                                                    : fit(settings, TRUE, labels, scorecard, end);
}
