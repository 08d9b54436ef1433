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

guint hunt_tolerated_negatives(const Hunt *hunt)
{
    return hunt->settings->max_negatives != UNBOUNDED ? hunt->settings->max_negatives : 0;
}

gboolean hunt_is_late(const Hunt *hunt)
{
    return deadline_passed(hunt->settings->deadline);
}

gboolean hunt_count_prolific(const Hunt *hunt, const Clause *clause, const char *limit,
                             const Bitset *examples, guint *count, GError **error)
{
    const Term solutions = term_variable(clause_variable_limit(clause));
    g_autoptr(Clause) test = clause_new(literal_copy(clause->head));
    g_ptr_array_add(test->body, literal_aggregate(FUNCTION_COUNT, solutions,
                                                  body_copy(clause->body), solutions));
    g_ptr_array_add(test->body,
                    literal_compare(solutions, OP_GREATER, term_constant(&COMPUTED_COLUMN, limit)));
    g_autoptr(Bitset) prolific = cover_clause(hunt->cover, test, examples, error);
    *count = prolific != NULL ? bitset_count(prolific) : 0;
    return prolific != NULL;
}

static Mass estimate(const Hunt *hunt, Counts counts)
{
    return (Mass){counts.positives * hunt->window.weight.positives,
                  counts.negatives * hunt->window.weight.negatives};
}

/* Keeps the classes in their true proportion, but claims no more evidence than the sample holds. */
static double judge(const Hunt *hunt, ScoreFunc score, Counts counts)
{
    const double scale = MIN(hunt->window.weight.positives, hunt->window.weight.negatives);
    const Mass covered = estimate(hunt, counts);
    return score((Mass){covered.positives / scale, covered.negatives / scale},
                 (Mass){hunt->total.positives / scale, hunt->total.negatives / scale});
}

Size hunt_size(const Hunt *hunt, const Clause *clause)
{
    return size_of(hunt->task, refiner_costs(hunt->refiner), clause);
}

/* In nats. Where conditions have no cost of their own, a description length gives them one. */
static double cost_of(const Hunt *hunt, Size size)
{
    return hunt->settings->score->compresses && !task_is_on_table(hunt->task)
               ? size.length * (refiner_costs(hunt->refiner)->of[TIER_OWN] + G_LN2)
               : size.cost;
}

double hunt_guide(const Hunt *hunt, Counts counts, Size size)
{
    const Score *score = hunt->settings->score;
    return judge(hunt, score->guide, counts) - (score->charge > 0 ? cost_of(hunt, size) : 0);
}

double hunt_quality(const Hunt *hunt, Counts counts, Size size)
{
    const Score *score = hunt->settings->score;
    /* Among rules that are wrong more often than right, there is no reliability to compare. */
    if (score->charge > 0 && hunt->min_precision < BREAK_EVEN)
        return hunt_guide(hunt, counts, size);
    return judge(hunt, score->quality, counts) - score->charge * cost_of(hunt, size);
}

double hunt_evidence(const Hunt *hunt, Counts counts)
{
    const Mass weight = hunt->window.weight;
    return score_likelihood(
        (Mass){counts.positives, counts.negatives},
        (Mass){hunt->total.positives / weight.positives, hunt->total.negatives / weight.negatives});
}

static gboolean is_significant(const Hunt *hunt, Counts counts, Size size)
{
    const Score *score = hunt->settings->score;
    if ((score->tested &&
         !score_is_significant((Mass){counts.positives, counts.negatives}, hunt->total)) ||
        (score->compresses && hunt_evidence(hunt, counts) <= cost_of(hunt, size)))
        return FALSE;
    return !task_is_on_table(hunt->task) ||
           hunt_evidence(hunt, counts) > size.cost - log(SIGNIFICANCE_LEVEL);
}

gboolean hunt_allows(const Hunt *hunt, Counts counts, Size size)
{
    const SearchSettings *settings = hunt->settings;
    const Mass mass = estimate(hunt, counts);
    const gboolean precise =
        settings->max_negatives != UNBOUNDED
            ? mass.negatives <= settings->max_negatives
            : mass.positives > hunt->min_precision * (mass.positives + mass.negatives) &&
                  mass.positives * hunt->total.negatives > mass.negatives * hunt->total.positives;
    /* A precision that is only just over the line, on few examples, is below it on new ones. */
    const gboolean doubtful = task_is_on_table(hunt->task) &&
                              settings->max_negatives == UNBOUNDED &&
                              hunt->min_precision == BREAK_EVEN &&
                              judge(hunt, score_reliability, counts) < -log(SIGNIFICANCE_LEVEL);
    return mass.positives >= settings->min_positives && precise && !doubtful &&
           is_significant(hunt, counts, size);
}

gboolean hunt_is_improved_by(const Hunt *hunt, Counts counts, Size size)
{
    if (hunt->best.clause == NULL)
        return TRUE;
    const double quality = hunt_quality(hunt, counts, size);
    const double best = hunt_quality(hunt, hunt->best.counts, hunt->best.size);
    if (quality != best)
        return quality > best;
    if (counts.negatives != hunt->best.counts.negatives)
        return counts.negatives < hunt->best.counts.negatives;
    return size.length < hunt->best.size.length;
}

guint hunt_needed_positives(const Hunt *hunt, Size size)
{
    guint low = (guint)ceil(hunt->settings->min_positives / hunt->window.weight.positives);
    guint high = (guint)(hunt->total.positives / hunt->window.weight.positives) + 1;
    while (low < high) {
        const Counts pure = {low + (high - low) / 2, 0};
        if (hunt_is_improved_by(hunt, pure, size) && is_significant(hunt, pure, size))
            high = pure.positives;
        else
            low = pure.positives + 1;
    }
    return low;
}

gboolean hunt_offer(Hunt *hunt, const Clause *clause, Counts counts, GError **error)
{
    const Size size = hunt_size(hunt, clause);
    if (size.length > hunt->settings->max_length && !hunt->settings->strategy->bottom_up)
        return TRUE;
    if ((clause_is_recursive(clause) || theory_is_recursive(hunt->theory)) &&
        hunt_allows(hunt, counts, size) && !recursive_count(hunt, clause, &counts, error))
        return FALSE;
    if (hunt_allows(hunt, counts, size) && hunt_is_improved_by(hunt, counts, size)) {
        clause_free(hunt->best.clause);
        hunt->best = (Scored){clause_copy(clause), counts, size};
    }
    return TRUE;
}
