/* Sets of examples, one bit each. All sets in one operation have the same size. */
#pragma once

#include <glib.h>

enum { BITSET_WORD = 64 };

typedef struct {
    guint size; /* the members are below this */
    guint n_words;
    guint64 words[];
} Bitset;

Bitset *bitset_new(guint size);
/* The set of `from` up to, but not including, `to`. */
Bitset *bitset_new_range(guint size, guint from, guint to);
Bitset *bitset_copy(const Bitset *set);
/* A new set of the members that `a` and `b` share. */
Bitset *bitset_both(const Bitset *a, const Bitset *b);
/* A new set of `size`, in which each member of `set` has moved to its entry in `places`. */
Bitset *bitset_rearranged(const Bitset *set, const guint *places, guint size);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Bitset, g_free)

void bitset_unite(Bitset *set, const Bitset *other);
void bitset_intersect(Bitset *set, const Bitset *other);
void bitset_subtract(Bitset *set, const Bitset *other);
gboolean bitset_equal(const Bitset *a, const Bitset *b);
guint bitset_hash(const Bitset *set);

guint bitset_count(const Bitset *set);

/* How many members `a` and `b` share. Uses AVX2 or popcount if the processor has them. */
guint bitset_count_both(const Bitset *a, const Bitset *b);
/* The same for the first `n_words` words, and then for the rest. */
void bitset_count_halves(const Bitset *a, const Bitset *b, guint n_words, guint counts[2]);
/* bitset_count_both() on any processor. */
guint bitset_count_both_portable(const Bitset *a, const Bitset *b);

static inline void bitset_add(Bitset *set, guint member)
{
    set->words[member / BITSET_WORD] |= G_GUINT64_CONSTANT(1) << (member % BITSET_WORD);
}

static inline gboolean bitset_has(const Bitset *set, guint member)
{
    return (set->words[member / BITSET_WORD] >> (member % BITSET_WORD) & 1U) != 0;
}

/* The first member that is at least `from`, or the set's size. */
static inline guint bitset_next(const Bitset *set, guint from)
{
    if (from >= set->size)
        return set->size;
    guint word = from / BITSET_WORD;
    guint64 bits = set->words[word] & (G_MAXUINT64 << (from % BITSET_WORD));
    while (bits == 0) {
        if (++word == set->n_words)
            return set->size;
        bits = set->words[word];
    }
    return word * BITSET_WORD + (guint)__builtin_ctzll(bits);
}

#define BITSET_FOREACH(member, set)                                                                \
    for (guint member = bitset_next(set, 0); (member) < (set)->size;                               \
         (member) = bitset_next(set, (member) + 1))
