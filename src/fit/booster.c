#include "fit/booster.h"

#include <math.h>

#include "fit/conjunctions.h"

enum { FINAL_STEPS = 12 };

static const double RIDGE = 20;
static const double RIDGE_EASING = 0.25;
static const double LONGEST_STEP = 2; /* of Newton's method, in log-odds */
static const double COIN_DEVIATION = 0.5;
static const double COIN_VARIANCE = 0.25;
static const double LEAST_ERROR = 0.01; /* of the amounts' deviation; less is not worth chasing */

/* The training examples that meet the same rules. All of a group have one prediction, so the
 * weights are refitted on groups and not on examples. */
typedef struct {
    guint64 terms; /* bit 0 for the base, and a bit for each rule */
    double size;
    double sum;  /* of their targets */
    guint split; /* while a rule is added: the group of those that meet it, or 0 */
} Group;

/* What a group's target is expected to be, and how fast that grows with a weight. */
typedef struct {
    double mean;
    double curvature;
} Slope;

static Group *group_at(const Booster *booster, guint position)
{
    return &g_array_index(booster->groups, Group, position);
}

static double target_of(const Booster *booster, guint example)
{
    const Labels *labels = booster->labels;
    return labels->amounts != NULL ? labels->amounts[example] - booster->amounts.mean
                                   : bitset_has(labels->positives, example);
}

static void count_in(Group *group, double times, double target)
{
    group->size += times;
    group->sum += times * target;
}

static Slope slope_of(const Booster *booster, const Group *group)
{
    double total = 0;
    for (guint64 terms = group->terms; terms != 0; terms &= terms - 1)
        total += booster->weights[__builtin_ctzll(terms)];
    if (booster->labels->amounts != NULL)
        return (Slope){COIN_VARIANCE * total, COIN_VARIANCE};
    const double probability = logistic(total);
    return (Slope){probability, probability * (1 - probability)};
}

Booster booster_new(const Labels *labels)
{
    const Hits all = labels_count(labels, labels->training);
    Booster booster = {.labels = labels,
                       .n_terms = 1,
                       .groups = g_array_new(FALSE, FALSE, sizeof(Group)),
                       .group_of = g_new0(guint32, labels->training->size),
                       .pairs = g_new0(SumPair, labels->training->size),
                       .unit = conjunctions_unit(all.positives + all.negatives),
                       .scale = 1};
    if (labels->amounts != NULL)
        booster.amounts = spread_of(labels->amounts, labels->training);
    else
        booster.weights[0] = log((all.positives + 0.5) / (all.negatives + 0.5));
    Group whole = {.terms = 1};
    BITSET_FOREACH (example, labels->training)
        count_in(&whole, 1, target_of(&booster, example));
    g_array_append_val(booster.groups, whole);
    return booster;
}

void booster_clear(Booster *booster)
{
    g_array_unref(booster->groups);
    g_free(booster->group_of);
    g_free(booster->pairs);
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
        const Slope slope = slope_of(booster, group);
        guint met[N_TERMS];
        guint n_met = 0;
        for (guint64 terms = group->terms; terms != 0; terms &= terms - 1) {
            const guint term = met[n_met++] = (guint)__builtin_ctzll(terms);
            step[term] += booster->scale * group->sum - group->size * slope.mean;
            for (guint j = 0; j < n_met; j++)
                hessian[term][met[j]] += group->size * slope.curvature;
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
        booster->weights[term] +=
            step[term] * (booster->labels->amounts != NULL ? 1 : MIN(1, LONGEST_STEP / longest));
    return longest;
}

void booster_refit(Booster *booster, double settled)
{
    for (guint step = 0; step < FINAL_STEPS && refit_step(booster) > settled; step++)
        continue;
}

static SumPair pair_for(const Booster *booster, double gradient, double curvature)
{
    return pair_of((gint32)lround(gradient / booster->unit),
                   (guint32)MAX(lround(curvature / booster->unit), 1));
}

static void fill_for_labels(Booster *booster)
{
    g_autofree SumPair *by_label = g_new0(SumPair, 2 * (gsize)booster->groups->len);
    for (gsize i = 0; i < booster->groups->len; i++) {
        const Slope slope = slope_of(booster, group_at(booster, (guint)i));
        for (guint label = 0; label < 2; label++)
            by_label[2 * i + label] = pair_for(booster, label - slope.mean, slope.curvature);
    }
    BITSET_FOREACH (example, booster->labels->training)
        booster->pairs[example] = by_label[2 * (gsize)booster->group_of[example] +
                                           (gsize)bitset_has(booster->labels->positives, example)];
}

/* By example, its amount less its prediction. */
static double *find_errors(const Booster *booster)
{
    g_autofree double *predictions = g_new0(double, booster->groups->len);
    for (guint i = 0; i < booster->groups->len; i++)
        predictions[i] = slope_of(booster, group_at(booster, i)).mean / booster->scale;
    double *errors = g_new0(double, booster->labels->training->size);
    BITSET_FOREACH (example, booster->labels->training)
        errors[example] = target_of(booster, example) - predictions[booster->group_of[example]];
    return errors;
}

/* One huge amount must not make a rule. What is cut off it is shared among its group, whose mean
 * the weights have been fitted to. Where a group's amounts scatter more than most, a gain among
 * them proves less. */
static void fill_for_amounts(Booster *booster)
{
    const Bitset *training = booster->labels->training;
    g_autofree double *errors = find_errors(booster);
    const double deviation =
        MAX(spread_of(errors, training).deviation, LEAST_ERROR * booster->amounts.deviation);
    for (guint term = 0; term < booster->n_terms; term++)
        booster->weights[term] *= COIN_DEVIATION / deviation / booster->scale;
    booster->scale = COIN_DEVIATION / deviation;

    g_autofree double *cut_off = g_new0(double, booster->groups->len);
    g_autofree double *variances = g_new0(double, booster->groups->len);
    BITSET_FOREACH (example, training) {
        const double tamed = spread_tame((Spread){0, deviation}, errors[example]);
        const guint group = booster->group_of[example];
        cut_off[group] += (errors[example] - tamed) / group_at(booster, group)->size;
        variances[group] += pow(booster->scale * tamed, 2) / group_at(booster, group)->size;
        errors[example] = tamed;
    }
    BITSET_FOREACH (example, training) {
        const guint group = booster->group_of[example];
        booster->pairs[example] =
            pair_for(booster, booster->scale * (errors[example] + cut_off[group]),
                     MAX(variances[group], COIN_VARIANCE));
    }
}

void booster_fill_pairs(Booster *booster)
{
    (booster->labels->amounts != NULL ? fill_for_amounts : fill_for_labels)(booster);
    guint64 units = 0;
    BITSET_FOREACH (example, booster->labels->training)
        units += pair_lower(booster->pairs[example]);
    booster->curvature = (double)units * booster->unit;
}

void booster_add_term(Booster *booster, const Conjunction *rule)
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
        booster->group_of[example] = group_at(booster, old)->split;
        count_in(group_at(booster, old), -1, target_of(booster, example));
        count_in(group_at(booster, booster->group_of[example]), 1, target_of(booster, example));
    }
    /* A group that has moved whole leaves no empty one behind. */
    g_autofree guint32 *places = g_new0(guint32, booster->groups->len);
    guint kept = 0;
    for (guint i = 0; i < booster->groups->len; i++) {
        Group group = *group_at(booster, i);
        group.split = 0;
        places[i] = kept;
        if (i >= n_before || group.size > 0)
            *group_at(booster, kept++) = group;
    }
    g_array_set_size(booster->groups, kept);
    BITSET_FOREACH (example, booster->labels->training)
        booster->group_of[example] = places[booster->group_of[example]];
}

double booster_weight(const Booster *booster, guint term)
{
    const Labels *labels = booster->labels;
    if (labels->amounts != NULL)
        return COIN_VARIANCE * booster->weights[term] / booster->scale +
               (term == 0 ? booster->amounts.mean : 0);
    return booster->weights[term] + (term == 0 ? log(labels->weights[1] / labels->weights[0]) : 0);
}

double booster_gain(const Booster *booster, Sums sums)
{
    const double inside = sums.lower + RIDGE;
    const double outside = booster->curvature - sums.lower + RIDGE;
    return sums.upper * sums.upper * (inside + outside) / (2 * inside * outside);
}
