/* The saturated examples that a bottom-up strategy works on: a sample of the search's window. */
#pragma once

#include "learn/search.h"
#include "logic/matching.h"
#include "logic/specific.h"

typedef struct {
    Bitset *sample;
    GPtrArray
        *clauses; /* borrowed Specifics: the positives in a random order, then the negatives */
    guint n_positives;
    GRand *random; /* depends on the seed and the rule's number */
} Cases;

/* Adds some of the negatives in `covered` that the sample lacks. Sets `grew` if there were any. */
gboolean cases_add_negatives(Cases *cases, const RuleSearch *search, const Bitset *covered,
                             gboolean *grew, GError **error);

static inline const Specific *cases_at(const Cases *cases, guint position)
{
    return cases->clauses->pdata[position];
}

/* Calls `try_seed` on one seed, a position among the positives, after another, until the search has
 * a rule. A recursive task gets several seeds even so, for the first may be no base case. */
typedef gboolean (*SeedFunc)(RuleSearch *search, Cases *cases, guint seed, GError **error);
gboolean cases_try_seeds(RuleSearch *search, SeedFunc try_seed, GError **error);

/* How many of the cases from `first` up to `end` the clause subsumes. It stops at `enough`. */
guint cases_count(const Cases *cases, Matching how, const Specific *clause, guint first, guint end,
                  guint enough);
