/* A scorecard as clauses: the log-odds of a row are the base, plus the weight of each rule that
 * covers it. */
#pragma once

#include "logic/clause.h"

typedef struct {
    Clause *clause;
    double weight;
    char *words;
} WeightedRule;

typedef struct {
    double base;
    GArray *rules; /* WeightedRule; NULL if there is no scorecard */
} WeightedTheory;

WeightedTheory weighted_theory_new(double base);
void weighted_theory_clear(WeightedTheory *theory);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(WeightedTheory, weighted_theory_clear)

static inline const WeightedRule *weighted_rule_at(const WeightedTheory *theory, guint position)
{
    return &g_array_index(theory->rules, WeightedRule, position);
}
