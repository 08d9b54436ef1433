/* Fits a set of rules to a table of yes-or-no features. It minimises the errors plus a price for
 * each condition, by learning each rule again in the light of all the others. */
#pragma once

#include "base/bitset.h"
#include "fit/score.h"

enum { CONDITION_LIMIT = 8 }; /* in one rule */

typedef struct {
    Bitset *holds; /* for these examples */
    guint length;
    gboolean negatable;
} Trait;

/* The positives come first, and the negatives start on a word of their own. */
typedef struct {
    GArray *traits;
    guint positive_words;
    Mass weight; /* of one example of each class */
    guint max_length;
    guint max_rules;
    guint min_positives;
    gint64 deadline;
} Matrix;

typedef struct {
    guint n_conditions;
    guint conditions[CONDITION_LIMIT]; /* twice a trait's position, plus one if it is negated */
} Conjunction;

/* The best array of Conjunction that it finds for `examples`. */
GArray *ruleset_fit(const Matrix *matrix, const Bitset *examples, double price);

/* Sets `price` to the one at which rules do best on parts of `examples` that they were not fitted
 * to. */
gboolean ruleset_choose_price(const Matrix *matrix, const Bitset *examples, guint n_threads,
                              double *price, GError **error);

/* What a rule costs, in prices: once for itself and each condition, and a little for each further
 * literal. */
double ruleset_size(guint n_conditions, guint length);
