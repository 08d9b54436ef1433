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
