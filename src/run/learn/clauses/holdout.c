#include "run/learn/clauses/holdout.h"

#include "run/learn/validation.h"

guint holdout_count(const Settings *settings)
{
    return settings->folds != UNBOUNDED ? settings->folds : 0;
}

FoldPlan holdout_plan(const Settings *settings, Counts total)
{
    return folds_asked(holdout_count(settings), total.positives + total.negatives);
}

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

void holdout_announce(Holdout holdout, const Notes *notes)
{
    note(notes, NOTE_PROGRESS, "testing on held-out fold %u of %u", holdout.fold + 1,
         holdout.n_folds);
}

void fold_sums_add(FoldSums *sums, const Tally *tally, gboolean late)
{
    const guint cells[] = {
        tally->covered.positives, tally->total.positives - tally->covered.positives,
        tally->covered.negatives, tally->total.negatives - tally->covered.negatives};
    for (gsize i = 0; i < G_N_ELEMENTS(cells); i++)
        sums->confusion[i] += cells[i];
    sums->n_rules += tally->rules->len;
    sums->n_late += late != FALSE;
}

void fold_sums_report(const FoldSums *sums, FoldPlan plan, Run *run)
{
    const Validation validation = {.plan = plan,
                                   .n_classes = 2,
                                   .confusion = sums->confusion,
                                   .weights = (const double[]){1, 1},
                                   .n_rules = sums->n_rules,
                                   .n_late = sums->n_late};
    validation_report(&validation, run->workspace->task, run->workspace->notes, run->details);
}
