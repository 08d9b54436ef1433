/* A rule set: an example is positive if it meets any rule. The set is fitted as a whole, for
 * Matthews' correlation less a price for each condition. */
#pragma once

#include "fit/score.h"
#include "fit/scorecard.h"

/* Where the search for a rule starts. */
typedef struct {
    guint n_seeds; /* positives, drawn at random, that the rule must cover; 0 for none */
    guint n_tries; /* draws, of which the best counts */
} Seeding;

typedef struct {
    SearchSpace space;
    Seeding seeding;
    guint64 seed;
    /* With either of these two, rules are taken one by one and each is judged alone. */
    const Score *score;  /* may be NULL */
    guint max_negatives; /* that a rule covers; G_MAXUINT for any number */
    guint min_positives; /* that a rule adds */
    double min_precision;
    guint max_rules;
    const GArray *given; /* Conjunctions to start from; may be NULL */
    /* Told of the candidates for rule number `rule`, which counts from 1. May be NULL. */
    void (*on_candidate)(const Conjunction *candidate, guint rule, void *data);
    void *candidate_data;
} RuleSetSettings;

typedef enum {
    END_BY_CHANCE,   /* nothing does better than luck would */
    END_BY_BOUNDS,   /* no rule is within the bounds on precision, positives and negatives */
    END_BY_PRICE,    /* no further rule pays for its conditions */
    END_BY_COVERAGE, /* every positive is covered */
    END_BY_COUNT,    /* max_rules */
    END_BY_TIME,     /* the deadline, or a signal */
} RuleSetEnd;

/* An array of Conjunction, the rule that adds the most positives first. The scorecard, which is
 * fitted on the same labels, steadies the result. */
GArray *rule_set_fit(const RuleSetSettings *settings, const Labels *labels,
                     const Scorecard *scorecard, RuleSetEnd *end);

gboolean rule_set_is_one_by_one(const RuleSetSettings *settings);

/* What a nat of a condition's cost takes off the correlation. */
double rule_set_price(const Labels *labels);

/* Puts the rule that adds the most positives first, and so on. */
void rule_set_put_in_order(GArray *rules, const Labels *labels);
