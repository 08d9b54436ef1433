#include "logic/weighted.h"

static void rule_clear(void *rule)
{
    clause_free(((WeightedRule *)rule)->clause);
    g_free(((WeightedRule *)rule)->words);
}

WeightedTheory weighted_theory_new(double base)
{
    const WeightedTheory theory = {base, g_array_new(FALSE, FALSE, sizeof(WeightedRule))};
    g_array_set_clear_func(theory.rules, rule_clear);
    return theory;
}

void weighted_theory_clear(WeightedTheory *theory)
{
    g_clear_pointer(&theory->rules, g_array_unref);
}
