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

static double x_log_x(double x)
{
    return x > 0 ? x * log(x) : 0;
}

/* The entropy of the classes in `mass`, times its size. */
static double disorder(Mass mass)
{
    return x_log_x(mass.positives + mass.negatives) - x_log_x(mass.positives) -
           x_log_x(mass.negatives);
}

double score_likelihood(Mass covered, Mass total)
{
    if (covered.positives * total.negatives <= covered.negatives * total.positives)
        return 0;
    const Mass rest = {total.positives - covered.positives, total.negatives - covered.negatives};
    return disorder(total) - disorder(covered) - disorder(rest);
}

double score_reliability(Mass covered, Mass total G_GNUC_UNUSED)
{
    return covered.positives > covered.negatives
               ? (covered.positives + covered.negatives) * G_LN2 - disorder(covered)
               : 0;
}

const Score SCORES[] = {
    {"m-estimate", gain, m_estimate, 0},
    {"coverage", coverage, coverage, 0},
    {"likelihood", score_likelihood, score_likelihood, 1},
    {"reliability", score_likelihood, score_reliability, 0.6},
    {NULL, NULL, NULL, 0},
};

const Score *score_find(const char *name)
{
    const Score *score = SCORES;
    while (!g_str_equal(score->name, name))
        score++;
    return score;
}
