/* A scorecard: the log-odds of an example, or its amount, are a base plus the weight of each rule
 * that it meets. The rules are found by boosting. */
#pragma once

#include "fit/booster.h"
#include "fit/conjunctions.h"

enum { WEIGHT_DIGITS = 3 };

typedef struct {
    double base;
    guint n_rules;
    Conjunction rules[SCORECARD_LIMIT];
    double weights[SCORECARD_LIMIT]; /* these and the base are rounded to WEIGHT_DIGITS after the
                                        point, or after the first digit of the amounts' deviation */
    gboolean significant;            /* some rule does better than the luckiest of as many tries */
    gboolean is_full;                /* the search ended because it had as many as it may */
} Scorecard;

/* Adds rules until there are `max_rules`, or no further one pays for its conditions. Its odds are
 * those of the rows that the examples stand for. The caller frees it. */
Scorecard *scorecard_fit(const SearchSpace *space, const Labels *labels, guint max_rules);

/* The base and the weights, by example of all that the matrix has. The caller frees it. */
double *scorecard_totals(const Scorecard *scorecard, guint n_examples);

/* Whether a conjunction tells the training examples apart better than the luckiest of all like it
 * would on random labels, in 19 of 20 cases. */
gboolean conjunction_is_significant(const Conjunction *conjunction, const Labels *labels);
