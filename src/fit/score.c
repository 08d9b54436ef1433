#include "fit/score.h"

#include <math.h>

/* The thesis's score. */
static double coverage(Mass covered, Mass total G_GNUC_UNUSED)
{
    return covered.positives - covered.negatives;
}

double score_gain(Mass covered, Mass total)
{
    return covered.positives * log2(mass_precision(covered) / mass_precision(total));
}

/* Precision, as if the clause also covered M examples drawn at random. */
static double m_estimate(Mass covered, Mass total)
{
    enum { M = 4 };
    return (covered.positives + M * mass_precision(total)) /
           (covered.positives + covered.negatives + M);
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

static double laplace(Mass covered, Mass total G_GNUC_UNUSED)
{
    return (covered.positives + 1) / (covered.positives + covered.negatives + 2);
}

/* The share of all examples that the clause covers, times its gain in precision. */
static double weighted_relative_accuracy(Mass covered, Mass total)
{
    const double size = total.positives + total.negatives;
    return (covered.positives * total.negatives - covered.negatives * total.positives) /
           (size * size);
}

double score_correlation(Mass covered, Mass total)
{
    const double size = covered.positives + covered.negatives;
    const double spread =
        size * (total.positives + total.negatives - size) * total.positives * total.negatives;
    return spread > 0
               ? (covered.positives * total.negatives - covered.negatives * total.positives) /
                     sqrt(spread)
               : 0;
}

gboolean score_is_significant(Mass covered, Mass total)
{
    static const double CHI_SQUARED = 6.64;
    const double expected = mass_precision(total);
    return 2 * (-disorder(covered) - covered.positives * log(expected) -
                covered.negatives * log(1 - expected)) >=
           CHI_SQUARED;
}

const Score SCORE_USUAL = {"auto", score_gain, m_estimate, 0, FALSE, FALSE};

static double gain_in_nats(Mass covered, Mass total)
{
    return covered.positives > 0 ? score_gain(covered, total) * G_LN2 : 0;
}

const Score SCORE_POSITIVES_ONLY = {"auto", gain_in_nats, gain_in_nats, .compresses = TRUE};

const Score SCORES[] = {
    {"m-estimate", score_gain, m_estimate, .tested = TRUE},
    {"coverage", coverage, coverage, .charge = 0},
    {"gain", score_gain, score_gain, .charge = 0},
    {"laplace", score_gain, laplace, .charge = 0},
    {"likelihood", score_likelihood, score_likelihood, .charge = 1},
    {"reliability", score_likelihood, score_reliability, .charge = 0.6},
    {"wracc", weighted_relative_accuracy, weighted_relative_accuracy, .charge = 0},
    {"mdl", score_likelihood, score_likelihood, .charge = 1, .compresses = TRUE},
    {.name = NULL},
};

const Score *score_find(const char *name)
{
    const Score *score = SCORES;
    while (!g_str_equal(score->name, name))
        score++;
    return score;
}

double logistic(double log_odds)
{
    return 1 / (1 + exp(-log_odds));
}
