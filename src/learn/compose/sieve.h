/* The inner loop of dnf.c. It counts every feature among the examples that a rule covers, a block
 * of features at a time, and passes on only the few conditions that may be worth adding. */
#pragma once

#include "base/bitset.h"
#include "cover/pack.h"
#include "fit/score.h"

enum { SIEVE_BLOCK = 8, SIEVE_CONDITIONS = 2 * SIEVE_BLOCK };

typedef struct {
    Bitset *holds; /* the examples that have the feature */
    guint length;
    gboolean negatable;
} FeatureColumn;

typedef struct Sieve Sieve;

/* Copies an array of FeatureColumn, whose sets have `n_words` words, the positives' first. */
Sieve *sieve_new(const GArray *columns, guint positive_words, guint n_words);
void sieve_free(Sieve *sieve);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sieve, sieve_free)

/* A condition matters if it excludes a negative, its positives alone exceed `profit`, and either
 * its profit exceeds that too or its information gain exceeds `rank`. Both are for a feature of one
 * literal, and rise by `literal_price` for each further one. */
typedef struct {
    Counts parent;
    Mass weight;
    double negative_cost;
    double prior_bits; /* the gain of one positive in a rule that covers no negative */
    double literal_price;
    double profit;
    double rank;
} Hurdle;

typedef struct {
    guint condition; /* twice a column's position, plus one if it is negated */
    Counts counts;
} Survivor;

/* Goes through the columns from `*next` on, to the end of the first block that has survivors, and
 * returns how many it has. Every condition that matters survives, and a few others do. */
guint sieve_run(const Sieve *sieve, const Bitset *covered, const Hurdle *hurdle, guint *next,
                Survivor survivors[SIEVE_CONDITIONS]);

/* The same on any processor. */
guint sieve_run_portable(const Sieve *sieve, const Bitset *covered, const Hurdle *hurdle,
                         guint *next, Survivor survivors[SIEVE_CONDITIONS]);
