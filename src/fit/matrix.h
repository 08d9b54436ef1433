/* The matrix that rules are fitted on: a byte for each example and feature. A fold is a Bitset of
 * its examples. */
#pragma once

#include "base/bitset.h"
#include "fit/kernels.h"
#include "fit/score.h"

/* How a condition tests a feature's bin. Bin 0 is NULL, which passes no comparison. */
typedef enum {
    FORM_AT_LEAST,
    FORM_BELOW,
    FORM_IS,
    FORM_IS_NOT,
    FORM_NOT_IS,       /* another value, or NULL */
    FORM_NOT_AT_LEAST, /* below, or NULL */
    FORM_NOT_BELOW,    /* at least, or NULL */
    N_FORMS,
} TestForm;

/* A column of the matrix. */
typedef struct {
    guint8 *bins; /* by example; see bins_capacity() */
    guint n_bins;
    guint forms; /* a bit for each TestForm that may be used */
    guint other; /* the bin of a category's rare values, which no condition can name; or 0 */
    guint width; /* what a condition on it takes of a rule's room */
    /* In nats: the logarithm of how many conditions like one of its own could have been tried. A
     * condition must explain that much before it counts as more than luck. */
    double cost;
    double plain_cost; /* before evidence_price() */
    double excess;     /* chance gives it so many times its usual evidence, besides that itself */
    double clustering; /* how far its bins follow the clusters; NaN until that has been asked */
    gboolean calendar; /* it tests a date against the calendar, which a rule may do only once: two
                          such tests pick out a stretch of the past */
    guint64 content;   /* a hash of the bins, which orders features whatever they are called */
    const void *owner; /* whoever made it */
} Feature;

enum { SET_LIMIT = 20 }; /* values that one test may list */

/* Further values that pass a test of equality, in rising order and all above its own. */
typedef struct {
    guint8 count;
    guint8 values[SET_LIMIT - 1];
} Alternatives;

/* Adds a value to the set that `least` and `others` make up. It must be new, and fit. */
void alternatives_add(guint8 *least, Alternatives *others, guint8 value);
gboolean alternatives_equal(const Alternatives *a, const Alternatives *b);

typedef struct {
    const Feature *feature;
    TestForm form;
    guint8 bin;
    Alternatives others; /* for FORM_IS */
} Condition;

static inline Condition condition_on(const Feature *feature, TestForm form, guint bin)
{
    return (Condition){.feature = feature, .form = form, .bin = (guint8)bin};
}

enum { CONDITION_LIMIT = 16 };

/* A rule's conditions, all of which must hold. */
typedef struct {
    guint length;
    Condition conditions[CONDITION_LIMIT];
} Conjunction;

/* What is to be told apart. Each example of a class stands for `weights` rows. */
typedef struct {
    const Bitset *training;
    const Bitset *positives;
    double weights[2]; /* of a negative, and of a positive */
    /* By example: the number to predict, or NULL. The positives are then those above the mean. */
    const double *amounts;
} Labels;

/* Numbers of examples, not weighted. */
typedef struct {
    guint positives;
    guint negatives;
} Hits;

/* Sorts Features by cost and content, and drops those that repeat an earlier one. Ties in a search
 * go to the first, so they do not depend on names or on the order of columns. */
void features_put_in_order(GPtrArray *features);

/* Its feature's cost. That is more if it lists several values, or if it also holds for NULL, which
 * takes a negation to say. */
double condition_cost(Condition condition);

/* These leave its alternatives out. */
BinSet condition_bins(Condition condition);

gboolean condition_holds(const Condition *condition, guint8 bin);
gboolean condition_equal(const Condition *a, const Condition *b);

/* Those of `examples` that meet every condition. */
Bitset *conjunction_cover(const Conjunction *conjunction, const Bitset *examples);

/* How many of its conditions one example meets. */
guint conjunction_count_held(const Conjunction *conjunction, guint example);

/* Those that meet any of an array of Conjunctions. */
Bitset *conjunctions_cover(const GArray *conjunctions, const Bitset *examples);

/* Whether they have the same conditions, in any order. */
gboolean conjunction_equal(const Conjunction *a, const Conjunction *b);

double conjunction_cost(const Conjunction *conjunction);

/* The evidence that the luckiest of all conjunctions like it would have by chance, with a `margin`
 * in nats. Without clusters that is its cost and the margin. */
double conjunction_luck(const Conjunction *conjunction, double margin);

Conjunction conjunction_without(const Conjunction *conjunction, guint position);

/* Drops the conditions that keep out only a few training examples, and those perhaps by luck. Such
 * a threshold sits at the edge of the data, and later rows may all lie beyond it. */
Conjunction conjunction_trim(Conjunction conjunction, const Labels *labels);

Hits labels_count(const Labels *labels, const Bitset *examples);

/* The rows that they stand for. */
Mass labels_weigh(const Labels *labels, const Bitset *examples);

/* The evidence, in nats, that `part` has another share of positives than the rest of `whole`. */
double hits_evidence(Hits part, Hits whole);
