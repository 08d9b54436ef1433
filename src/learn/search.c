#include "learn/search.h"

#include <math.h>

#include "learn/recursive.h"

const Strategy STRATEGIES[] = {
    {"beam", beam_find_rule},
    {NULL, NULL},
};

gboolean hunt_is_late(const Hunt *hunt)
{
    return hunt->settings->deadline != G_MAXINT64 &&
           g_get_monotonic_time() >= hunt->settings->deadline;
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

double hunt_guide(const Hunt *hunt, Counts counts)
{
    return judge(hunt, hunt->settings->score->guide, counts);
}

double hunt_quality(const Hunt *hunt, Counts counts)
{
    return judge(hunt, hunt->settings->score->quality, counts);
}

gboolean hunt_allows(const Hunt *hunt, Counts counts)
{
    const SearchSettings *settings = hunt->settings;
    const Mass mass = estimate(hunt, counts);
    if (mass.positives < settings->min_positives)
        return FALSE;
    if (settings->max_negatives != UNBOUNDED)
        return mass.negatives <= settings->max_negatives;
    /* A rule must be right more often than not, and more often than a guess. */
    return mass.positives > mass.negatives &&
           mass.positives * hunt->total.negatives > mass.negatives * hunt->total.positives;
}

gboolean hunt_is_improved_by(const Hunt *hunt, Counts counts, guint length)
{
    if (hunt->best.clause == NULL)
        return TRUE;
    const double quality = hunt_quality(hunt, counts);
    const double best = hunt_quality(hunt, hunt->best.counts);
    if (quality != best)
        return quality > best;
    if (counts.negatives != hunt->best.counts.negatives)
        return counts.negatives < hunt->best.counts.negatives;
    return length < body_length(hunt->best.clause->body);
}

guint hunt_needed_positives(const Hunt *hunt, guint length)
{
    guint low = (guint)ceil(hunt->settings->min_positives / hunt->window.weight.positives);
    guint high = (guint)hunt->total.positives + 1;
    while (low < high) {
        const guint middle = low + (high - low) / 2;
        if (hunt_is_improved_by(hunt, (Counts){middle, 0}, length))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

gboolean hunt_offer(Hunt *hunt, const Clause *clause, Counts counts, GError **error)
{
    const guint length = body_length(clause->body);
    if ((clause_is_recursive(clause) || theory_is_recursive(hunt->theory)) &&
        hunt_allows(hunt, counts) && !recursive_count(hunt, clause, &counts, error))
        return FALSE;
    if (hunt_allows(hunt, counts) && hunt_is_improved_by(hunt, counts, length)) {
        clause_free(hunt->best.clause);
        hunt->best = (Scored){clause_copy(clause), counts};
    }
    return TRUE;
}
