/* What a search for a conjunction is given. Scorecards and rule sets differ only in what they put
 * in the pairs, and in how they judge the sums. */
#pragma once

#include "fit/matrix.h"

/* The two halves of some examples' pairs, summed. */
typedef struct {
    double upper;
    double lower;
} Sums;

typedef struct {
    double guide;   /* in nats: how well worth refining it is */
    double quality; /* how good a rule it is; -INFINITY if it is out of bounds */
} Merit;

typedef Merit (*JudgeFunc)(Sums sums, const void *data);

/* What the conditions of a rule take off its merit. */
typedef struct {
    double guide;   /* for each nat of their cost */
    double quality; /* likewise */
    double joining; /* the nats that each condition after the first costs besides */
} Prices;

/* Told of each conjunction that a search keeps in its beam. */
typedef void (*KeepFunc)(const Conjunction *conjunction, void *data);

/* The most that a feature has added to a conjunction's guide, and by which condition. */
typedef struct {
    double amount;
    Condition condition;
} Gain;

/* The bounds that every search of one fit has. */
typedef struct {
    const GPtrArray *features; /* as features_put_in_order() leaves them */
    guint beam;
    guint max_length;
    guint max_width; /* of a conjunction's features together */
    guint threads;
    gint64 deadline;
    guint64 *n_judged; /* counts the candidates */
    Gain *gains;       /* by feature; may be NULL */
} SearchSpace;

enum { SEED_LIMIT = 2 };

typedef struct {
    SearchSpace space;
    const Bitset *examples;
    const SumPair *pairs; /* by example */
    double unit;          /* of their halves */
    /* The upper half is a share of the lower. Otherwise the lower is the upper's variance. */
    gboolean holds_shares;
    JudgeFunc judge;
    const void *judge_data;
    Prices prices;
    guint n_seeds; /* examples that every condition must hold for */
    guint seeds[SEED_LIMIT];
    KeepFunc on_kept; /* may be NULL */
    void *kept_data;
} ConjunctionSearch;
