#include "learn/sample.h"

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

GArray *sample_shuffle(const Cover *cover, const Bitset *examples, guint64 seed)
{
    g_autoptr(GArray) cards = g_array_new(FALSE, FALSE, sizeof(Card));
    /* Another seed than the samples', which would otherwise all fall on one side of the order. */
    BITSET_FOREACH (example, examples) {
        const Card card = {cover_hash(cover, example, ~seed), example,
                           bitset_has(cover_positives(cover), example)};
        g_array_append_val(cards, card);
    }
    g_array_sort(cards, compare_cards);
    GArray *order = g_array_sized_new(FALSE, FALSE, sizeof(guint), cards->len);
    for (guint i = 0; i < cards->len; i++)
        g_array_append_val(order, g_array_index(cards, Card, i).example);
    return order;
}

static double weight_of(guint all, guint sampled)
{
    return sampled > 0 ? (double)all / sampled : 1;
}

Window sample_window(const Cover *cover, const Bitset *examples, const Bitset *sample)
{
    const Counts all = cover_counts(cover, examples);
    const Counts sampled = cover_counts(cover, sample);
    return (Window){
        sample,
        {weight_of(all.positives, sampled.positives), weight_of(all.negatives, sampled.negatives)}};
}
