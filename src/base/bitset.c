#include "base/bitset.h"

#include <string.h>

static gsize bytes_for(guint n_words)
{
    return sizeof(Bitset) + n_words * sizeof(guint64);
}

Bitset *bitset_new(guint size)
{
    const guint n_words = size / BITSET_WORD + (size % BITSET_WORD != 0);
    Bitset *set = g_malloc0(bytes_for(n_words));
    set->size = size;
    set->n_words = n_words;
    return set;
}

Bitset *bitset_new_range(guint size, guint from, guint to)
{
    Bitset *set = bitset_new(size);
    for (guint member = from; member < to; member++)
        bitset_add(set, member);
    return set;
}

Bitset *bitset_copy(const Bitset *set)
{
    return g_memdup2(set, bytes_for(set->n_words));
}

Bitset *bitset_both(const Bitset *a, const Bitset *b)
{
    Bitset *set = bitset_copy(a);
    for (guint i = 0; i < set->n_words; i++)
        set->words[i] &= b->words[i];
    return set;
}

void bitset_unite(Bitset *set, const Bitset *other)
{
    for (guint i = 0; i < set->n_words; i++)
        set->words[i] |= other->words[i];
}

void bitset_subtract(Bitset *set, const Bitset *other)
{
    for (guint i = 0; i < set->n_words; i++)
        set->words[i] &= ~other->words[i];
}

gboolean bitset_equal(const Bitset *a, const Bitset *b)
{
    return memcmp(a, b, bytes_for(a->n_words)) == 0;
}

/* Inlined into both callers below, each of which compiles the builtin for its own target. */
__attribute__((always_inline)) static inline guint count_both(const Bitset *a, const Bitset *b)
{
    guint count = 0;
    for (guint i = 0; i < a->n_words; i++)
        count += (guint)__builtin_popcountll(a->words[i] & b->words[i]);
    return count;
}

guint bitset_count_both_portable(const Bitset *a, const Bitset *b)
{
    return count_both(a, b);
}

#if defined(__x86_64__)
__attribute__((target("popcnt"))) static guint count_both_popcnt(const Bitset *a, const Bitset *b)
{
    return count_both(a, b);
}
#endif

guint bitset_count_both(const Bitset *a, const Bitset *b)
{
#if defined(__x86_64__)
    if (__builtin_cpu_supports("popcnt"))
        return count_both_popcnt(a, b);
#endif
    return bitset_count_both_portable(a, b);
}

guint bitset_count(const Bitset *set)
{
    return bitset_count_both(set, set);
}
