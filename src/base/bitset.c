#include "base/bitset.h"

#include <string.h>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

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
    bitset_intersect(set, b);
    return set;
}

void bitset_intersect(Bitset *set, const Bitset *other)
{
    for (guint i = 0; i < set->n_words; i++)
        set->words[i] &= other->words[i];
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

guint bitset_hash(const Bitset *set)
{
    guint hash = 0;
    for (guint i = 0; i < set->n_words; i++)
        hash = hash * 31 + (guint)(set->words[i] % G_MAXINT32);
    return hash;
}

/* Inlined into the callers below, each of which compiles the builtin for its own target. */
__attribute__((always_inline)) static inline guint count_words(const Bitset *a, const Bitset *b,
                                                               guint from, guint to)
{
    guint count = 0;
    for (guint i = from; i < to; i++)
        count += (guint)__builtin_popcountll(a->words[i] & b->words[i]);
    return count;
}

guint bitset_count_both_portable(const Bitset *a, const Bitset *b)
{
    return count_words(a, b, 0, a->n_words);
}

#if defined(__x86_64__)
__attribute__((target("popcnt"))) static void count_halves_popcnt(const Bitset *a, const Bitset *b,
                                                                  guint n_words, guint counts[2])
{
    counts[0] = count_words(a, b, 0, n_words);
    counts[1] = count_words(a, b, n_words, a->n_words);
}

/* Looks up the bits of each half byte in a table, 256 bits at a time. */
__attribute__((target("avx2,popcnt"))) static guint count_both_avx2(const Bitset *a,
                                                                    const Bitset *b)
{
    const __m256i bits_of =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    const __m256i half = _mm256_set1_epi8(0x0F);
    __m256i sums = _mm256_setzero_si256();
    guint word = 0;
    for (; word + 4 <= a->n_words; word += 4) {
        const __m256i both = _mm256_loadu_si256((const __m256i *)&a->words[word]) &
                             _mm256_loadu_si256((const __m256i *)&b->words[word]);
        const __m256i bytes =
            _mm256_add_epi8(_mm256_shuffle_epi8(bits_of, both & half),
                            _mm256_shuffle_epi8(bits_of, _mm256_srli_epi16(both, 4) & half));
        sums += _mm256_sad_epu8(bytes, _mm256_setzero_si256());
    }
    return (guint)(sums[0] + sums[1] + sums[2] + sums[3]) + count_words(a, b, word, a->n_words);
}
#endif

void bitset_count_halves(const Bitset *a, const Bitset *b, guint n_words, guint counts[2])
{
#if defined(__x86_64__)
    if (__builtin_cpu_supports("popcnt")) {
        count_halves_popcnt(a, b, n_words, counts);
        return;
    }
#endif
    counts[0] = count_words(a, b, 0, n_words);
    counts[1] = count_words(a, b, n_words, a->n_words);
}

guint bitset_count_both(const Bitset *a, const Bitset *b)
{
#if defined(__x86_64__)
    enum { WORTH_VECTORS = 16 }; /* words */
    if (a->n_words >= WORTH_VECTORS && __builtin_cpu_supports("avx2"))
        return count_both_avx2(a, b);
#endif
    guint counts[2];
    bitset_count_halves(a, b, 0, counts);
    return counts[1];
}

guint bitset_count(const Bitset *set)
{
    return bitset_count_both(set, set);
}

Bitset *bitset_rearranged(const Bitset *set, const guint *places, guint size)
{
    Bitset *moved = bitset_new(size);
    BITSET_FOREACH (example, set)
        bitset_add(moved, places[example]);
    return moved;
}
