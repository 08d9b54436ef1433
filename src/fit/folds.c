#include "fit/folds.h"

#include <stdlib.h>

enum { USUAL_FOLDS = 5, ENOUGH_FOR_ONE_FOLD = 2000 };

FoldPlan folds_asked(guint n_folds, guint n_examples)
{
    return (FoldPlan){MIN(n_folds, n_examples), MIN(n_folds, n_examples)};
}

FoldPlan folds_usual(guint n_examples, guint n_outside)
{
    return n_outside >= ENOUGH_FOR_ONE_FOLD ? (FoldPlan){USUAL_FOLDS, 1}
                                            : folds_asked(USUAL_FOLDS, n_examples);
}

static int compare_cards(const void *first, const void *second, void *cards)
{
    const FoldCard *a = (const FoldCard *)cards + *(const guint *)first;
    const FoldCard *b = (const FoldCard *)cards + *(const guint *)second;
    return a->class != b->class ? (a->class > b->class) - (a->class < b->class)
                                : (a->hash > b->hash) - (a->hash < b->hash);
}

GPtrArray *folds_deal(const FoldCard *cards, guint n_examples, guint n_folds)
{
    g_autofree guint *order = g_new(guint, n_examples);
    for (guint i = 0; i < n_examples; i++)
        order[i] = i;
    qsort_r(order, n_examples, sizeof *order, compare_cards, (void *)cards);
    GPtrArray *folds = g_ptr_array_new_with_free_func(g_free);
    for (guint fold = 0; fold < n_folds; fold++) {
        g_ptr_array_add(folds, bitset_new(n_examples));
        for (guint i = fold; i < n_examples; i += n_folds)
            bitset_add(folds->pdata[fold], order[i]);
    }
    return folds;
}
