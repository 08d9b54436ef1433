/* The measures by which candidates are ranked. */
#pragma once

#include <glib.h>

/* Numbers of examples. They are fractional where they are estimated from a sample. */
typedef struct {
    double positives;
    double negatives;
} Mass;

static inline double mass_precision(Mass mass)
{
    return mass.positives / (mass.positives + mass.negatives);
}

/* `total` is what the most general clause covers. Higher is better. More positives must never
 * lower the result, nor more negatives raise it: the search prunes by that. */
typedef double (*ScoreFunc)(Mass covered, Mass total);

typedef struct {
    const char *name;
    ScoreFunc guide;   /* which clauses are worth refining */
    ScoreFunc quality; /* which clause is the best rule */
    double charge;     /* the share of a clause's cost that is taken off its quality; if any, all is
                          taken off its guide */
    gboolean tested;   /* a rule must pass mFOIL's significance test */
    gboolean
        compresses; /* each literal costs what it takes to write down, and a rule must save more */
} Score;

/* FOIL's information gain, over `total`. */
double score_gain(Mass covered, Mass total);

/* Half the G statistic of the clause against the classes. The chance that random labels do as well
 * is below e to the minus this. 0 for a clause that is no better than a guess. */
double score_likelihood(Mass covered, Mass total);

/* The same evidence that the clause is right more often than a coin, which is what makes a theory
 * more accurate. Beside the likelihood ratio it prefers a pure rule to a large one. */
double score_reliability(Mass covered, Mass total);

/* Matthews' correlation of being covered with being positive; 0 if nothing or everything is. */
double score_correlation(Mass covered, Mass total);

/* mFOIL's test: whether the classes among the covered differ from the whole at the 1% level. */
gboolean score_is_significant(Mass covered, Mass total);

/* What the clause learner searches with under --score auto: the m-estimate with no test. */
extern const Score SCORE_USUAL;

/* Muggleton's, for positives alone: how much likelier they are as draws from what a rule covers
 * than from all tuples, less the rule's length. */
extern const Score SCORE_POSITIVES_ONLY;

/* Ends with an entry that has no name. */
extern const Score SCORES[];

/* The name must be that of a score. */
const Score *score_find(const char *name);

/* The probability that has these log-odds. */
double logistic(double log_odds);
