#include "learn/search.h"

#include <math.h>

#include "base/deadline.h"
#include "learn/recursive.h"

const Strategy STRATEGIES[] = {
    [ALGORITHM_BEAM] = {"beam", beam_find_rule, FALSE, EFFORT_FULL},
    [ALGORITHM_FOIL] = {"foil", foil_find_rule, FALSE, EFFORT_GREEDY},
    [ALGORITHM_BOTTOM] = {"bottom", bottom_find_rule, TRUE, EFFORT_NONE},
    [ALGORITHM_SPROL] = {"sprol", sprol_find_rule, TRUE, EFFORT_NONE},
    [ALGORITHM_LGG] = {"lgg", lgg_find_rule, TRUE, EFFORT_NONE},
    {.name = NULL},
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

/* What it takes to write a clause down, in nats, if the score charges for that; else 0. */
static double description_length(const RuleSearch *search, guint length)
{
    return search->settings->score->compresses ? length * refiner_literal_cost(search->refiner) : 0;
}

double search_guide(const RuleSearch *search, Counts counts, guint length)
{
    return weighted_score(search, search->settings->score->guide, counts) -
           description_length(search, length);
}

double search_quality(const RuleSearch *search, Counts counts, guint length)
{
    const double quality = weighted_score(search, search->settings->score->quality, counts) -
                           description_length(search, length);
    /* Without true negatives, a rule that is too general still gains much in all, but less for
     * each positive than the narrower rules that it lumps together. */
    return search->settings->positives_only ? quality / MAX(counts.positives, 1) : quality;
}

/* The evidence in the window, in nats, that a clause tells the classes apart. */
static double evidence(const RuleSearch *search, Counts counts)
{
    const Mass weight = search->window.weight;
    return score_likelihood((Mass){counts.positives, counts.negatives},
                            (Mass){search->total.positives / weight.positives,
                                   search->total.negatives / weight.negatives});
}

static gboolean is_significant(const RuleSearch *search, Counts counts, guint length)
{
    const Score *score = search->settings->score;
    if (score->tested &&
        !score_is_significant((Mass){counts.positives, counts.negatives}, search->total))
        return FALSE;
    return !score->compresses || evidence(search, counts) > description_length(search, length);
}

gboolean search_allows(const RuleSearch *search, Counts counts, guint length)
{
    const SearchSettings *settings = search->settings;
    const Mass mass = estimate(search, counts);
    const double min_precision = settings->positives_only ? 0 : search->min_precision;
    const gboolean precise =
        settings->max_negatives != UNBOUNDED
            ? mass.negatives <= settings->max_negatives
            : mass.positives > min_precision * (mass.positives + mass.negatives) &&
                  mass.positives * search->total.negatives >
                      mass.negatives * search->total.positives;
    return mass.positives >= settings->min_positives && precise &&
           is_significant(search, counts, length);
}

gboolean search_is_improved_by(const RuleSearch *search, Counts counts, guint length)
{
    if (search->best.clause == NULL)
        return TRUE;
    const double quality = search_quality(search, counts, length);
    const double best = search_quality(search, search->best.counts, search->best.length);
    if (quality != best)
        return quality > best;
    if (counts.negatives != search->best.counts.negatives)
        return counts.negatives < search->best.counts.negatives;
    return length < search->best.length;
}

guint search_needed_positives(const RuleSearch *search, guint length)
{
    guint low = (guint)ceil(search->settings->min_positives / search->window.weight.positives);
    guint high = (guint)(search->total.positives / search->window.weight.positives) + 1;
    while (low < high) {
        const Counts pure = {low + (high - low) / 2, 0};
        if (search_is_improved_by(search, pure, length) && is_significant(search, pure, length))
            high = pure.positives;
        else
            low = pure.positives + 1;
    }
    return low;
}

/* A constant in the head, or a variable that stands there twice, is a condition like any other. */
static guint count_head_conditions(const Clause *clause)
{
    const Literal *head = clause->head;
    guint count = 0;
    for (guint i = 0; i < head->arity; i++) {
        gboolean is_condition = !term_is_variable(head->args[i]);
        for (guint j = 0; j < i; j++)
            is_condition |= term_equal(head->args[i], head->args[j]);
        count += (guint)is_condition;
    }
    return count;
}

/* Replaces `counts` by what the search's theory would newly derive with the clause. The negatives
 * that the clause covers itself count against it, even if other rules cover them too. */
static gboolean count_by_fixpoint(const RuleSearch *search, const Clause *clause, Counts *counts,
                                  GError **error)
{
    g_autoptr(GPtrArray) larger = g_ptr_array_new(); /* borrows its clauses */
    g_ptr_array_extend(larger, (Theory *)search->theory, NULL, NULL);
    g_ptr_array_add(larger, (Clause *)clause);
    g_autoptr(Bitset) derived =
        recursive_derive(search->cover, search->task, larger, search->window.examples, error);
    if (derived == NULL ||
        !recursive_assume(search->cover, search->task, search->theory, search->positives, error))
        return FALSE;
    bitset_subtract(derived, search->derived);
    const Counts gained = cover_counts(search->cover, derived);
    *counts = (Counts){gained.positives, MAX(gained.negatives, counts->negatives)};
    return TRUE;
}

gboolean search_offer(RuleSearch *search, const Clause *clause, Counts counts, GError **error)
{
    const guint length = body_length(clause->body);
    if (length > search->settings->max_length && !search->settings->strategy->bottom_up)
        return TRUE;
    if ((clause_is_recursive(clause) || theory_is_recursive(search->theory)) &&
        search_allows(search, counts, length) && !count_by_fixpoint(search, clause, &counts, error))
        return FALSE;
    if (search_allows(search, counts, length + count_head_conditions(clause)) &&
        search_is_improved_by(search, counts, length)) {
        clause_free(search->best.clause);
        search->best = (Scored){clause_copy(clause), counts, length};
    }
    return TRUE;
}
