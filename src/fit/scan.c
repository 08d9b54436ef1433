#include "fit/scan.h"

#include <math.h>

typedef struct {
    const ConjunctionSearch *search;
    const Feature *feature;
    SumPair whole;
    Steps steps;
    double costs[N_FORMS];
} Scan;

static gboolean keeps_seeds(const ConjunctionSearch *search, Condition condition)
{
    for (guint i = 0; i < search->n_seeds; i++) {
        if (!binset_has(condition_bins(condition), condition.feature->bins[search->seeds[i]]))
            return FALSE;
    }
    return TRUE;
}

static inline void offer(Scan *scan, TestForm form, guint bin, SumPair total)
{
    const Condition condition = {scan->feature, form, (guint8)bin};
    if (!(scan->feature->forms >> form & 1U) || total == 0 || total == scan->whole ||
        (scan->search->n_seeds > 0 && !keeps_seeds(scan->search, condition)))
        return;
    const Merit merit =
        scan_priced(scan->search, scan_judge(scan->search, total), scan->costs[form]);
    scan->steps.n_judged++;
    if (merit.guide > scan->steps.promising.merit.guide)
        scan->steps.promising = (Step){condition, merit, total};
    if (merit.quality > scan->steps.best.merit.quality)
        scan->steps.best = (Step){condition, merit, total};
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
        scan.costs[form] = condition_cost((Condition){feature, form, 0});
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
    return scan.steps;
}
