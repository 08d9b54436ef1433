#include "run/learn/holdout.h"

#include "fit/folds.h"

GPtrArray *holdout_deal(const Cover *cover, guint n_folds, guint64 seed)
{
    const guint size = cover_all(cover)->size;
    g_autofree FoldCard *cards = g_new(FoldCard, size);
    /* Another seed than the samples', which would otherwise all fall on one side of the order. */
    for (guint i = 0; i < size; i++)
        cards[i] = (FoldCard){cover_hash(cover, i, ~seed), !bitset_has(cover_positives(cover), i)};
    return folds_deal(cards, size, n_folds);
}

Bitset *holdout_training(Holdout holdout, const Cover *cover, guint64 seed)
{
    Bitset *training = bitset_copy(cover_all(cover));
    if (holdout.n_folds > 0) {
        g_autoptr(GPtrArray) folds = holdout_deal(cover, holdout.n_folds, seed);
        bitset_subtract(training, folds->pdata[holdout.fold]);
    }
    return training;
}
