/* Fits a formula in disjunctive normal form, a set of rules, to a matrix of yes-or-no features. It
 * minimises the errors plus a price for each condition, by learning each rule again in the light of
 * all the others. */
#pragma once

#include "learn/compose/sieve.h"

enum { CONDITION_LIMIT = 8 }; /* in one rule */

/* The positives come first, and the negatives start on a word of their own. */
typedef struct {
    GArray *columns; /* FeatureColumn */
    guint positive_words;
    Mass weight; /* of one example of each class */
    guint max_length;
    guint max_rules;
    guint min_positives;
    gint64 deadline;
    Sieve *sieve; /* of the columns */
} FeatureMatrix;

typedef struct {
    guint n_conditions;
    guint conditions[CONDITION_LIMIT]; /* twice a column's position, plus one if it is negated */
} Conjunction;

/* The best array of Conjunction that it finds for `examples`: by a beam search, or greedily. */
GArray *dnf_fit(const FeatureMatrix *matrix, const Bitset *examples, double price, gboolean greedy);

/* Sets `price` to the one at which rules do best on parts of `examples` that they were not fitted
 * to. */
gboolean dnf_choose_price(const FeatureMatrix *matrix, const Bitset *examples, guint n_threads,
                          double *price, GError **error);

/* The size that a rule pays the price for: 1 for the rule, 1 for each condition, and 1/4 for each
 * literal after a condition's first. */
double dnf_rule_size(guint n_conditions, guint length);
