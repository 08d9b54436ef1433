#include "learn/compose/dnf.h"

#include <math.h>
#include <string.h>

#include "base/deadline.h"
#include "base/parallel.h"

enum { WIDTH = 4, LISTED_PER_PLACE = 4, N_FOLDS = 4 };

static const double LITERAL_SIZE = 0.25;

typedef struct {
    Conjunction rule;
    guint length;
    double size;
    Counts counts;
    double rank;
} Draft;

/* The search for one rule. */
typedef struct {
    const FeatureMatrix *matrix;
    const Bitset *uncovered; /* the examples that no other rule covers */
    guint width;             /* of the beam */
    double price;
    double negative_cost; /* what a covered negative costs, where a covered positive gains 1 */
    double inverse_prior; /* one over the share of positives in `uncovered` */
    double prior_bits;    /* its logarithm */
    Draft best;
    double best_profit;
    Draft shortlist[LISTED_PER_PLACE * WIDTH]; /* the best first */
    guint n_listed;
} RuleFit;

static const FeatureColumn *feature_column_of(const FeatureMatrix *matrix, guint condition)
{
    return &g_array_index(matrix->columns, FeatureColumn, condition / 2);
}

static Counts count(const FeatureMatrix *matrix, const Bitset *a, const Bitset *b)
{
    guint counts[2];
    bitset_count_halves(a, b, matrix->positive_words, counts);
    return (Counts){counts[0], counts[1]};
}

static Bitset *covered_by(const FeatureMatrix *matrix, const Conjunction *rule,
                          const Bitset *examples)
{
    Bitset *covered = bitset_copy(examples);
    for (guint i = 0; i < rule->n_conditions; i++)
        (rule->conditions[i] % 2 == 1 ? bitset_subtract : bitset_intersect)(
            covered, feature_column_of(matrix, rule->conditions[i])->holds);
    return covered;
}

/* The examples that no rule but the one at `skipped` covers. */
static Bitset *left_uncovered(const FeatureMatrix *matrix, const Bitset *examples,
                              const GArray *rules, guint skipped)
{
    Bitset *uncovered = bitset_copy(examples);
    for (guint i = 0; i < rules->len; i++) {
        g_autoptr(Bitset) covered =
            covered_by(matrix, &g_array_index(rules, Conjunction, i), examples);
        if (i != skipped)
            bitset_subtract(uncovered, covered);
    }
    return uncovered;
}

double dnf_rule_size(guint n_conditions, guint length)
{
    return 1 + n_conditions + (length - n_conditions) * LITERAL_SIZE;
}

static Draft draft_of(const RuleFit *fit, Conjunction rule)
{
    g_autoptr(Bitset) covered = covered_by(fit->matrix, &rule, fit->uncovered);
    Draft draft = {.rule = rule, .counts = count(fit->matrix, covered, covered)};
    for (guint i = 0; i < rule.n_conditions; i++)
        draft.length += feature_column_of(fit->matrix, rule.conditions[i])->length;
    draft.size = dnf_rule_size(rule.n_conditions, draft.length);
    return draft;
}

static double profit(const RuleFit *fit, Counts counts, double size)
{
    const Mass weight = fit->matrix->weight;
    return counts.positives * weight.positives -
           fit->negative_cost * counts.negatives * weight.negatives - fit->price * size;
}

static void offer(RuleFit *fit, const Draft *draft)
{
    const double own = profit(fit, draft->counts, draft->size);
    if (own > fit->best_profit && draft->rule.n_conditions > 0 &&
        draft->counts.positives >= fit->matrix->min_positives) {
        fit->best = *draft;
        fit->best_profit = own;
    }
}

/* The rank that gets a draft onto the shortlist. */
static double bar_of(const RuleFit *fit)
{
    return fit->n_listed < LISTED_PER_PLACE * fit->width ? -(double)G_MAXINT32
                                                         : fit->shortlist[fit->n_listed - 1].rank;
}

static void shortlist(RuleFit *fit, const Draft *draft)
{
    guint place = MIN(fit->n_listed, LISTED_PER_PLACE * fit->width - 1);
    fit->n_listed = place + 1;
    for (; place > 0 && fit->shortlist[place - 1].rank < draft->rank; place--)
        fit->shortlist[place] = fit->shortlist[place - 1];
    fit->shortlist[place] = *draft;
}

static void consider(RuleFit *fit, const Draft *parent, guint condition, Counts counts)
{
    const guint length = parent->length + feature_column_of(fit->matrix, condition)->length;
    const double size = dnf_rule_size(parent->rule.n_conditions + 1, length);
    if (length > fit->matrix->max_length ||
        profit(fit, (Counts){counts.positives, 0}, size) <= fit->best_profit)
        return;
    const Mass weight = fit->matrix->weight;
    const Mass mass = {counts.positives * weight.positives, counts.negatives * weight.negatives};
    const double lift = mass.positives * fit->inverse_prior / (mass.positives + mass.negatives);
    Draft draft = {parent->rule, length, size, counts,
                   mass.positives * log2(lift) - fit->price * size};
    draft.rule.conditions[draft.rule.n_conditions++] = condition;
    offer(fit, &draft);
    if (counts.negatives > 0 && draft.rank > bar_of(fit))
        shortlist(fit, &draft);
}

/* What a further condition on `parent` must achieve to matter. */
static Hurdle hurdle_for(const RuleFit *fit, const Draft *parent)
{
    const double cost =
        fit->price * dnf_rule_size(parent->rule.n_conditions + 1, parent->length + 1);
    return (Hurdle){.parent = parent->counts,
                    .weight = fit->matrix->weight,
                    .negative_cost = fit->negative_cost,
                    .prior_bits = fit->prior_bits,
                    .literal_price = fit->price * LITERAL_SIZE,
                    .profit = fit->best_profit + cost,
                    .rank = bar_of(fit) + cost};
}

static void specialise(RuleFit *fit, const Draft *parent)
{
    const FeatureMatrix *matrix = fit->matrix;
    if (parent->rule.n_conditions == CONDITION_LIMIT ||
        profit(fit, (Counts){parent->counts.positives, 0}, parent->size + 1) <= fit->best_profit)
        return;
    g_autoptr(Bitset) covered = covered_by(matrix, &parent->rule, fit->uncovered);
    Survivor survivors[SIEVE_CONDITIONS];
    for (guint next = 0; next < matrix->columns->len;) {
        const Hurdle hurdle = hurdle_for(fit, parent);
        const guint n_survivors = sieve_run(matrix->sieve, covered, &hurdle, &next, survivors);
        for (guint i = 0; i < n_survivors; i++)
            consider(fit, parent, survivors[i].condition, survivors[i].counts);
    }
}

/* Beam search from one draft. Of drafts with the same counts, only the first is kept. */
static void search_from(RuleFit *fit, Draft start)
{
    Draft beam[WIDTH] = {start};
    for (guint width = 1; width > 0;) {
        fit->n_listed = 0;
        for (guint i = 0; i < width; i++)
            specialise(fit, &beam[i]);
        width = 0;
        for (guint i = 0; i < fit->n_listed && width < fit->width; i++) {
            if (i == 0 ||
                memcmp(&fit->shortlist[i].counts, &beam[width - 1].counts, sizeof(Counts)) != 0)
                beam[width++] = fit->shortlist[i];
        }
    }
}

/* Drops or exchanges one condition of the best rule at a time, for as long as that pays. */
static void improve_locally(RuleFit *fit)
{
    for (double before = 0; fit->best_profit > before;) {
        before = fit->best_profit;
        const Conjunction rule = fit->best.rule;
        for (guint i = 0; i < rule.n_conditions; i++) {
            Conjunction shorter = rule;
            memmove(shorter.conditions + i, rule.conditions + i + 1,
                    (--shorter.n_conditions - i) * sizeof(guint));
            const Draft draft = draft_of(fit, shorter);
            offer(fit, &draft);
            specialise(fit, &draft);
        }
    }
}

/* Replaces the rule at `position` by the best there is, or adds one if that is past the end. If
 * none pays, the rule goes and the result is FALSE. */
static gboolean refit(RuleFit fit, const Bitset *examples, GArray *rules, guint position)
{
    g_autoptr(Bitset) uncovered = left_uncovered(fit.matrix, examples, rules, position);
    fit.uncovered = uncovered;
    const Draft empty = draft_of(&fit, (Conjunction){0});
    const Mass weight = fit.matrix->weight;
    fit.inverse_prior = 1 + empty.counts.negatives * weight.negatives /
                                (MAX(empty.counts.positives, 1) * weight.positives);
    fit.prior_bits = log2(fit.inverse_prior);
    if (position < rules->len) {
        const Draft old = draft_of(&fit, g_array_index(rules, Conjunction, position));
        offer(&fit, &old);
        g_array_remove_index(rules, position);
    }
    search_from(&fit, empty);
    improve_locally(&fit);
    if (fit.best_profit > 0)
        g_array_insert_val(rules, position, fit.best.rule);
    return fit.best_profit > 0;
}

/* One round over all the rules, and then as many more as pay. */
static void revise(RuleFit fit, const Bitset *examples, GArray *rules)
{
    const FeatureMatrix *matrix = fit.matrix;
    for (guint position = 0; position < matrix->max_rules && !deadline_passed(matrix->deadline);) {
        const gboolean adding = position == rules->len;
        if (refit(fit, examples, rules, position))
            position++;
        else if (adding)
            break;
    }
}

static double errors_of(const FeatureMatrix *matrix, const Bitset *examples, const GArray *rules)
{
    g_autoptr(Bitset) uncovered = left_uncovered(matrix, examples, rules, G_MAXUINT);
    const Counts missed = count(matrix, uncovered, uncovered);
    return missed.positives * matrix->weight.positives +
           (count(matrix, examples, examples).negatives - missed.negatives) *
               matrix->weight.negatives;
}

/* No later rule can uncover a negative. So the early rounds charge more for a covered negative than
 * the final objective does, which keeps the first rules precise. */
static GArray *fit_in_rounds(RuleFit fit, const Bitset *examples, const double *negative_cost,
                             guint n_rounds)
{
    GArray *rules = g_array_new(FALSE, FALSE, sizeof(Conjunction));
    for (guint round = 0; round < n_rounds; round++) {
        fit.negative_cost = negative_cost[round];
        revise(fit, examples, rules);
    }
    return rules;
}

GArray *dnf_fit(const FeatureMatrix *matrix, const Bitset *examples, double price, gboolean greedy)
{
    static const double negative_cost[] = {8, 3, 1.5, 1};
    return fit_in_rounds((RuleFit){.matrix = matrix, .width = greedy ? 1 : WIDTH, .price = price},
                         examples, negative_cost, G_N_ELEMENTS(negative_cost));
}

typedef struct {
    const FeatureMatrix *matrix;
    const Bitset *examples;
    double price;
    double errors[N_FOLDS];
} CrossValidation;

static gboolean test_fold(guint fold, guint worker G_GNUC_UNUSED, void *data,
                          GError **error G_GNUC_UNUSED)
{
    CrossValidation *validation = data;
    g_autoptr(Bitset) held_out = bitset_new(validation->examples->size);
    for (guint example = fold; example < held_out->size; example += N_FOLDS)
        bitset_add(held_out, example);
    bitset_intersect(held_out, validation->examples);
    g_autoptr(Bitset) training = bitset_copy(validation->examples);
    bitset_subtract(training, held_out);
    /* The prices are far apart, so a quick, greedy fit can choose among them. */
    static const double negative_cost[] = {3, 1};
    const RuleFit fit = {.matrix = validation->matrix, .width = 1, .price = validation->price};
    g_autoptr(GArray) rules =
        fit_in_rounds(fit, training, negative_cost, G_N_ELEMENTS(negative_cost));
    validation->errors[fold] = errors_of(validation->matrix, held_out, rules);
    return TRUE;
}

/* The price starts low, and rises for as long as the shorter rules do better. */
gboolean dnf_choose_price(const FeatureMatrix *matrix, const Bitset *examples, guint n_threads,
                          double *price, GError **error)
{
    enum { RISES = 4, FACTOR = 3 };
    CrossValidation validation = {
        matrix, examples, 0.5 * MIN(matrix->weight.positives, matrix->weight.negatives), {0}};
    *price = validation.price;
    double least = G_MAXDOUBLE;
    for (guint step = 0; step <= RISES; step++, validation.price *= FACTOR) {
        if (!parallel_for(N_FOLDS, n_threads, test_fold, &validation, error))
            return FALSE;
        double errors = 0;
        for (guint fold = 0; fold < N_FOLDS; fold++)
            errors += validation.errors[fold];
        if (errors >= least || deadline_passed(matrix->deadline))
            break;
        least = errors;
        *price = validation.price;
    }
    return TRUE;
}
