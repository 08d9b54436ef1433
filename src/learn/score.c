#include "learn/score.h"

#include <math.h>

/* The thesis's score. */
static double coverage(Mass covered, Mass total G_GNUC_UNUSED)
{
    return covered.positives - covered.negatives;
}

static double precision(Mass mass)
{
    return mass.positives / (mass.positives + mass.negatives);
}

/* FOIL's information gain, over the most general clause. */
static double gain(Mass covered, Mass total)
{
    return covered.positives * log2(precision(covered) / precision(total));
}

/* Precision, as if the clause also covered M examples drawn at random. */
static double m_estimate(Mass covered, Mass total)
{
    enum { M = 4 };
    return (covered.positives + M * precision(total)) / (covered.positives + covered.negatives + M);
}

const Score SCORES[] = {
    {"m-estimate", gain, m_estimate},
    {"coverage", coverage, coverage},
    {NULL, NULL, NULL},
};
