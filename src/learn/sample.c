#include "learn/sample.h"

#include <stdlib.h>

/* The share of all hashes that takes about `size` of `count`. */
static guint64 hash_limit(guint count, guint size)
{
    return count <= size ? G_MAXUINT64 : G_MAXUINT64 / count * size;
}

Bitset *sample_classes(const Cover *cover, const Bitset *examples, guint size, guint64 seed)
{
    const Counts counts = cover_counts(cover, examples);
    const guint64 limits[] = {hash_limit(counts.negatives, size),
                              hash_limit(counts.positives, size)};
    const Bitset *positives = cover_positives(cover);
    Bitset *sample = bitset_new(examples->size);
    BITSET_FOREACH (example, examples) {
        if (cover_hash(cover, example, seed) <= limits[bitset_has(positives, example)])
            bitset_add(sample, example);
    }
    return sample;
}

typedef struct {
    guint64 hash;
    guint example;
    gboolean positive;
} Card;

static int compare_cards(const void *first, const void *second)
{
    const Card *a = first;
    const Card *b = second;
    return a->positive != b->positive ? b->positive - a->positive
                                      : (a->hash > b->hash) - (a->hash < b->hash);
}

GPtrArray *sample_folds(const Cover *cover, guint n_folds, guint64 seed)
{
    const guint size = cover_all(cover)->size;
    g_autofree Card *cards = g_new(Card, size);
    /* Another seed than the samples', which would otherwise all fall on one side of the order. */
    for (guint i = 0; i < size; i++)
        cards[i] = (Card){cover_hash(cover, i, ~seed), i, bitset_has(cover_positives(cover), i)};
    qsort(cards, size, sizeof *cards, compare_cards);
    GPtrArray *folds = g_ptr_array_new_with_free_func(g_free);
    for (guint fold = 0; fold < n_folds; fold++) {
        g_ptr_array_add(folds, bitset_new(size));
        for (guint i = fold; i < size; i += n_folds)
            bitset_add(folds->pdata[fold], cards[i].example);
    }
    return folds;
}
