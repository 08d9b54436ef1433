/* The weights of a scorecard while it grows, and the errors that they leave.
 *
 * For a label the loss is logistic. For a number it is the squared error, in a unit in which what
 * is left of the error has the spread of a fair coin. So a gain in nats, and the ridge, mean the
 * same for both. */
#pragma once

#include "fit/search.h"
#include "fit/spread.h"

enum { SCORECARD_LIMIT = 40, N_TERMS = SCORECARD_LIMIT + 1 /* the base, and then the rules */ };

typedef struct {
    const Labels *labels;
    guint n_terms;
    double weights[N_TERMS];
    GArray *groups;
    guint32 *group_of; /* by example */
    SumPair *pairs;    /* by example: its gradient, and its curvature */
    double unit;
    double curvature; /* of all */
    Spread amounts;
    double scale; /* from an amount to the unit of the loss */
} Booster;

Booster booster_new(const Labels *labels);
void booster_clear(Booster *booster);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Booster, booster_clear)

void booster_add_term(Booster *booster, const Conjunction *rule);

/* Refits all weights, until no step is longer than `settled`. */
void booster_refit(Booster *booster, double settled);

void booster_fill_pairs(Booster *booster);

/* In log-odds of the rows that the examples stand for, or in the unit of the amounts. */
double booster_weight(const Booster *booster, guint term);

/* The fall in the loss from one more weight on the examples that have these sums, as the base makes
 * room for it. */
double booster_gain(const Booster *booster, Sums sums);
