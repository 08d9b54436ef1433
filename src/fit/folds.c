#include "fit/folds.h"

#include <math.h>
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

/* A cluster, as it is dealt. Its card is that of the example with the least hash. */
typedef struct {
    FoldCard card;
    guint size;
    guint number;
} Hand;

static int largest_first(const void *first, const void *second)
{
    const Hand *a = first;
    const Hand *b = second;
    const guint a_size = g_bit_storage(a->size); /* roughly, so that the seed matters too */
    const guint b_size = g_bit_storage(b->size);
    if (a->card.class != b->card.class)
        return a->card.class < b->card.class ? -1 : 1;
    if (a_size != b_size)
        return a_size > b_size ? -1 : 1;
    return (a->card.hash > b->card.hash) - (a->card.hash < b->card.hash);
}

GPtrArray *folds_deal_clusters(const FoldCard *cards, const Clusters *clusters, guint n_folds)
{
    g_autofree Hand *hands = g_new0(Hand, clusters->count);
    for (guint example = 0; example < clusters->n_examples; example++) {
        Hand *hand = &hands[clusters->of[example]];
        if (hand->size++ == 0 || cards[example].hash < hand->card.hash)
            hand->card = cards[example];
        hand->number = clusters->of[example];
    }
    qsort(hands, clusters->count, sizeof *hands, largest_first);
    g_autofree guint *sizes = g_new0(guint, n_folds);
    g_autofree guint *places = g_new0(guint, clusters->count);
    for (guint i = 0; i < clusters->count; i++) {
        guint smallest = 0;
        for (guint fold = 1; fold < n_folds; fold++)
            smallest = sizes[fold] < sizes[smallest] ? fold : smallest;
        sizes[smallest] += hands[i].size;
        places[hands[i].number] = smallest;
    }
    GPtrArray *folds = g_ptr_array_new_with_free_func(g_free);
    for (guint fold = 0; fold < n_folds; fold++)
        g_ptr_array_add(folds, bitset_new(clusters->n_examples));
    for (guint example = 0; example < clusters->n_examples; example++)
        bitset_add(folds->pdata[places[clusters->of[example]]], example);
    return folds;
}

static int earliest_first(const void *first, const void *second, void *moments)
{
    const double a = ((const double *)moments)[*(const guint *)first];
    const double b = ((const double *)moments)[*(const guint *)second];
    return isnan(a) || isnan(b) ? !isnan(a) - !isnan(b) : (a > b) - (a < b);
}

GPtrArray *folds_cut(const double *moments, guint n_examples, guint n_folds)
{
    g_autofree guint *order = g_new0(guint, n_examples + 1);
    for (guint i = 0; i < n_examples; i++)
        order[i] = i;
    qsort_r(order, n_examples, sizeof *order, earliest_first, (void *)moments);
    GPtrArray *folds = g_ptr_array_new_with_free_func(g_free);
    for (guint first = 0, end = 0, current = G_MAXUINT; first < n_examples; first = end) {
        while (end < n_examples && earliest_first(&order[first], &order[end], (void *)moments) == 0)
            end++;
        const guint stretch = (guint)(((guint64)first + end - 1) * n_folds / 2 / n_examples);
        if (stretch != current)
            g_ptr_array_add(folds, bitset_new(n_examples));
        current = stretch;
        for (guint i = first; i < end; i++)
            bitset_add(folds->pdata[folds->len - 1], order[i]);
    }
    return folds;
}
