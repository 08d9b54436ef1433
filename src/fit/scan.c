#include "fit/scan.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    const ConjunctionSearch *search;
    const Feature *feature;
    SumPair whole;
    Steps steps;
    double costs[N_FORMS];
} Scan;

static gboolean keeps_seeds(const ConjunctionSearch *search, const Condition *condition)
{
    for (guint i = 0; i < search->n_seeds; i++) {
        if (!condition_holds(condition, condition->feature->bins[search->seeds[i]]))
            return FALSE;
    }
    return TRUE;
}

static inline void consider(Scan *scan, const Condition *condition, double cost, SumPair total)
{
    if (total == 0 || total == scan->whole || !keeps_seeds(scan->search, condition))
        return;
    const Merit merit = scan_priced(scan->search, scan_judge(scan->search, total), cost);
    scan->steps.n_judged++;
    if (merit.guide > scan->steps.promising.merit.guide)
        scan->steps.promising = (Step){*condition, merit, total};
    if (merit.quality > scan->steps.best.merit.quality)
        scan->steps.best = (Step){*condition, merit, total};
}

static inline void offer(Scan *scan, TestForm form, guint bin, SumPair total)
{
    const Condition condition = condition_on(scan->feature, form, bin);
    if (scan->feature->forms >> form & 1U)
        consider(scan, &condition, scan->costs[form], total);
}

typedef struct {
    double rate;
    guint8 bin;
} Member;

static int highest_first(const void *first, const void *second)
{
    const Member *a = first;
    const Member *b = second;
    return a->rate != b->rate ? (a->rate < b->rate) - (a->rate > b->rate) : a->bin - b->bin;
}

/* Among many values some are always high by luck, and together they would look like a finding. So
 * a value gets into a set only if it stands out by itself. */
static void offer_sets(Scan *scan, const SumPair *sums)
{
    static const double LEAST_EVIDENCE = 2.5; /* in nats */
    const Feature *feature = scan->feature;
    const double mean = (double)pair_upper(scan->whole) / MAX(pair_lower(scan->whole), 1);
    const double variance = scan->search->holds_shares ? mean * (1 - mean) : 1;
    const double needed = MAX(log(feature->n_bins), LEAST_EVIDENCE) * (1 + feature->excess);
    Member members[BIN_LIMIT];
    guint count = 0;
    for (guint bin = 1; bin < feature->n_bins; bin++) {
        const double size = pair_lower(sums[bin]);
        const double excess = pair_upper(sums[bin]) - mean * size;
        if (bin != feature->other && excess > 0 &&
            excess * excess * scan->search->unit > 2 * needed * variance * size)
            members[count++] = (Member){excess / size, (guint8)bin};
    }
    if (count < 2)
        return;
    qsort(members, count, sizeof *members, highest_first);
    Condition set = condition_on(feature, FORM_IS, members[0].bin);
    SumPair total = sums[set.bin];
    for (guint i = 1; i < MIN(count, SET_LIMIT); i++) {
        alternatives_add(&set.bin, &set.others, members[i].bin);
        total += sums[members[i].bin];
        consider(scan, &set, condition_cost(set), total);
    }
}

/* Where bins between two values are empty, the threshold goes in the middle of them. */
static void offer_thresholds(Scan *scan, const SumPair *sums)
{
    const SumPair missing = sums[0];
    SumPair below = 0;
    for (guint bin = 1, last = 0; bin < scan->feature->n_bins; bin++) {
        if (sums[bin] == 0)
            continue;
        if (last > 0) {
            const guint cut = (last + 1 + bin) / 2;
            offer(scan, FORM_AT_LEAST, cut, scan->whole - missing - below);
            offer(scan, FORM_BELOW, cut, below);
            if (missing != 0 || !(scan->feature->forms >> FORM_BELOW & 1U))
                offer(scan, FORM_NOT_AT_LEAST, cut, below + missing);
            if (missing != 0 || !(scan->feature->forms >> FORM_AT_LEAST & 1U))
                offer(scan, FORM_NOT_BELOW, cut, scan->whole - below);
        }
        below += sums[bin];
        last = bin;
    }
}

Steps scan_feature(const ConjunctionSearch *search, const Feature *feature,
                   const WeightedRows *rows)
{
    SumPair sums[BIN_LIMIT];
    kernels_best()->histogram(feature->bins, feature->n_bins, rows, sums);
    const Step none = {.merit = {-INFINITY, -INFINITY}};
    Scan scan = {search, feature, rows->total, {none, none, 0}, {0}};
    for (TestForm form = 0; form < N_FORMS; form++)
        scan.costs[form] = condition_cost(condition_on(feature, form, 0));
    /* Of conditions that keep the same examples, the plainest comes first, and wins. */
    if (feature->forms & (1U << FORM_AT_LEAST | 1U << FORM_BELOW))
        offer_thresholds(&scan, sums);
    for (guint bin = 1; (feature->forms >> FORM_IS & 1U) && bin < feature->n_bins; bin++)
        offer(&scan, FORM_IS, bin, bin != feature->other ? sums[bin] : 0);
    for (guint bin = 1; (feature->forms >> FORM_IS & 1U) && bin < feature->n_bins; bin++) {
        if (sums[bin] == 0 || bin == feature->other)
            continue;
        offer(&scan, FORM_IS_NOT, bin, rows->total - sums[0] - sums[bin]);
        offer(&scan, FORM_NOT_IS, bin, sums[0] != 0 ? rows->total - sums[bin] : 0);
    }
    if (feature->forms >> FORM_IS & 1U)
        offer_sets(&scan, sums);
    return scan.steps;
}
