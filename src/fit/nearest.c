#include "fit/nearest.h"

static Hits count_in(const Hits *by_bin, Condition condition)
{
    Hits hits = {0, 0};
    for (guint bin = 0; bin < condition.feature->n_bins; bin++) {
        if (binset_has(condition_bins(condition), (guint8)bin))
            hits = (Hits){hits.positives + by_bin[bin].positives,
                          hits.negatives + by_bin[bin].negatives};
    }
    return hits;
}

static gboolean is_richer(Hits part, Hits whole)
{
    return (guint64)part.positives * whole.negatives > (guint64)whole.positives * part.negatives;
}

Condition nearest_condition(const GPtrArray *features, const Labels *labels)
{
    const Hits all = labels_count(labels, labels->training);
    Condition best = {0};
    double most = -G_MAXDOUBLE;
    for (guint i = 0; i < features->len; i++) {
        const Feature *feature = features->pdata[i];
        Hits by_bin[BIN_LIMIT] = {{0, 0}};
        BITSET_FOREACH (example, labels->training) {
            Hits *hits = &by_bin[feature->bins[example]];
            *(bitset_has(labels->positives, example) ? &hits->positives : &hits->negatives) += 1;
        }
        for (TestForm form = FORM_AT_LEAST; form <= FORM_IS; form++) {
            for (guint bin = form == FORM_IS ? 1 : 2;
                 (feature->forms >> form & 1U) && bin < feature->n_bins; bin++) {
                const Condition condition = condition_on(feature, form, bin);
                const Hits hits = count_in(by_bin, condition);
                if (bin == feature->other || !is_richer(hits, all) ||
                    hits_evidence(hits, all) / feature->cost <= most)
                    continue;
                best = condition;
                most = hits_evidence(hits, all) / feature->cost;
            }
        }
    }
    return best;
}
