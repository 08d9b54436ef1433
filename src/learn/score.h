/* The measures by which candidates are ranked. */
#pragma once

#include <glib.h>

/* Numbers of examples. They are fractional where they are estimated from a sample. */
typedef struct {
    double positives;
    double negatives;
} Mass;

/* `total` is what the most general clause covers. Higher is better. More positives must never
 * lower the result, nor more negatives raise it: the search prunes by that. */
typedef double (*ScoreFunc)(Mass covered, Mass total);

typedef struct {
    const char *name;
    ScoreFunc guide;   /* which clauses are worth refining */
    ScoreFunc quality; /* which clause is the best rule */
} Score;

/* Ends with an entry that has no name. The first is the default. */
extern const Score SCORES[];
