#include "learn/search.h"

#include <math.h>

#include "base/deadline.h"
#include "learn/recursive.h"

/* The chance, at most, that a search among random labels ends in a rule. */
static const double SIGNIFICANCE_LEVEL = 0.05;

const Strategy STRATEGIES[] = {
    {"beam", beam_find_rule, FALSE},    {"foil", foil_find_rule, FALSE},
    {"bottom", bottom_find_rule, TRUE}, {"sprol", sprol_find_rule, TRUE},
    {"lgg", lgg_find_rule, TRUE},       {NULL, NULL, FALSE},
};

guint search_tolerated_negatives(const RuleSearch *search)
{
    return search->settings->max_negatives != UNBOUNDED ? search->settings->max_negatives : 0;
}

gboolean search_is_out_of_time(const RuleSearch *search)
{
    return deadline_passed(search->settings->deadline);
}

gboolean search_count_high_fan_out(const RuleSearch *search, const Clause *clause,
                                   const char *limit, const Bitset *examples, guint *count,
                                   GError **error)
{
    const Term solutions = term_variable(clause_variable_limit(clause));
    g_autoptr(Clause) test = clause_new(literal_copy(clause->head));
    g_ptr_array_add(test->body, literal_aggregate(FUNCTION_COUNT, solutions,
                                                  body_copy(clause->body), solutions));
    g_ptr_array_add(test->body,
                    literal_compare(solutions, OP_GREATER, term_constant(&COMPUTED_COLUMN, limit)));
    g_autoptr(Bitset) high_fan_out = cover_clause(search->cover, test, examples, error);
    *count = high_fan_out != NULL ? bitset_count(high_fan_out) : 0;
    return high_fan_out != NULL;
}

static Mass estimate(const RuleSearch *search, Counts counts)
{
    return (Mass){counts.positives * search->window.weight.positives,
                  counts.negatives * search->window.weight.negatives};
}

/* Scores counts from a sample. The classes are weighted back to their true proportion, then scaled
 * down so that the lighter weight is 1: a score that grows with the counts must not take the sample
 * for more data than it is. */
static double weighted_score(const RuleSearch *search, ScoreFunc score, Counts counts)
{
    const double scale = MIN(search->window.weight.positives, search->window.weight.negatives);
    const Mass covered = estimate(search, counts);
    return score((Mass){covered.positives / scale, covered.negatives / scale},
                 (Mass){search->total.positives / scale, search->total.negatives / scale});
}

Size search_size(const RuleSearch *search, const Clause *clause)
{
    return size_of(search->task, refiner_costs(search->refiner), clause);
}

/* In nats. Where conditions have no cost of their own, a description length gives them one. */
static double cost_of(const RuleSearch *search, Size size)
{
    return search->settings->score->compresses && !task_is_on_table(search->task)
               ? size.length * (refiner_costs(search->refiner)->of[TIER_OWN] + G_LN2)
               : size.cost;
}

double search_guide(const RuleSearch *search, Counts counts, Size size)
{
    const Score *score = search->settings->score;
    return weighted_score(search, score->guide, counts) -
           (score->charge > 0 ? cost_of(search, size) : 0);
}

double search_quality(const RuleSearch *search, Counts counts, Size size)
{
    const Score *score = search->settings->score;
    /* Among rules that are wrong more often than right, there is no reliability to compare. */
    if (score->charge > 0 && search->min_precision < BREAK_EVEN)
        return search_guide(search, counts, size);
    return weighted_score(search, score->quality, counts) - score->charge * cost_of(search, size);
}

double search_evidence(const RuleSearch *search, Counts counts)
{
    const Mass weight = search->window.weight;
    return score_likelihood((Mass){counts.positives, counts.negatives},
                            (Mass){search->total.positives / weight.positives,
                                   search->total.negatives / weight.negatives});
}

static gboolean is_significant(const RuleSearch *search, Counts counts, Size size)
{
    const Score *score = search->settings->score;
    if ((score->tested &&
         !score_is_significant((Mass){counts.positives, counts.negatives}, search->total)) ||
        (score->compresses && search_evidence(search, counts) <= cost_of(search, size)))
        return FALSE;
    return !task_is_on_table(search->task) ||
           search_evidence(search, counts) > size.cost - log(SIGNIFICANCE_LEVEL);
}

gboolean search_allows(const RuleSearch *search, Counts counts, Size size)
{
    const SearchSettings *settings = search->settings;
    const Mass mass = estimate(search, counts);
    const gboolean precise =
        settings->max_negatives != UNBOUNDED
            ? mass.negatives <= settings->max_negatives
            : mass.positives > search->min_precision * (mass.positives + mass.negatives) &&
                  mass.positives * search->total.negatives >
                      mass.negatives * search->total.positives;
    /* A precision that is only just over the line, on few examples, is below it on new ones. */
    const gboolean doubtful =
        task_is_on_table(search->task) && settings->max_negatives == UNBOUNDED &&
        search->min_precision == BREAK_EVEN &&
        weighted_score(search, score_reliability, counts) < -log(SIGNIFICANCE_LEVEL);
    return mass.positives >= settings->min_positives && precise && !doubtful &&
           is_significant(search, counts, size);
}

gboolean search_is_improved_by(const RuleSearch *search, Counts counts, Size size)
{
    if (search->best.clause == NULL)
        return TRUE;
    const double quality = search_quality(search, counts, size);
    const double best = search_quality(search, search->best.counts, search->best.size);
    if (quality != best)
        return quality > best;
    if (counts.negatives != search->best.counts.negatives)
        return counts.negatives < search->best.counts.negatives;
    return size.length < search->best.size.length;
}

guint search_needed_positives(const RuleSearch *search, Size size)
{
    guint low = (guint)ceil(search->settings->min_positives / search->window.weight.positives);
    guint high = (guint)(search->total.positives / search->window.weight.positives) + 1;
    while (low < high) {
        const Counts pure = {low + (high - low) / 2, 0};
        if (search_is_improved_by(search, pure, size) && is_significant(search, pure, size))
            high = pure.positives;
        else
            low = pure.positives + 1;
    }
    return low;
}

gboolean search_offer(RuleSearch *search, const Clause *clause, Counts counts, GError **error)
{
    const Size size = search_size(search, clause);
    if (size.length > search->settings->max_length && !search->settings->strategy->bottom_up)
        return TRUE;
    if ((clause_is_recursive(clause) || theory_is_recursive(search->theory)) &&
        search_allows(search, counts, size) && !recursive_count(search, clause, &counts, error))
        return FALSE;
    if (search_allows(search, counts, size) && search_is_improved_by(search, counts, size)) {
        clause_free(search->best.clause);
        search->best = (Scored){clause_copy(clause), counts, size};
    }
    return TRUE;
}
