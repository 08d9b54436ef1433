/* Sets of a clause's variables, which are small numbers. */
#pragma once

#include <glib.h>

enum { VARIABLE_LIMIT = 512, VARSET_WORDS = VARIABLE_LIMIT / 64 };

typedef struct {
    guint64 words[VARSET_WORDS];
} VarSet;

static inline void varset_add(VarSet *set, guint variable)
{
    set->words[variable / 64] |= G_GUINT64_CONSTANT(1) << (variable % 64);
}

static inline gboolean varset_has(const VarSet *set, guint variable)
{
    return (set->words[variable / 64] >> (variable % 64) & 1U) != 0;
}

static inline VarSet varset_union(VarSet a, VarSet b)
{
    for (guint i = 0; i < VARSET_WORDS; i++)
        a.words[i] |= b.words[i];
    return a;
}

static inline VarSet varset_minus(VarSet a, VarSet b)
{
    for (guint i = 0; i < VARSET_WORDS; i++)
        a.words[i] &= ~b.words[i];
    return a;
}

static inline VarSet varset_both(VarSet a, VarSet b)
{
    for (guint i = 0; i < VARSET_WORDS; i++)
        a.words[i] &= b.words[i];
    return a;
}

/* The first member that is at least `from`, or VARIABLE_LIMIT. */
static inline guint varset_next(const VarSet *set, guint from)
{
    for (guint word = from / 64; word < VARSET_WORDS; word++) {
        const guint64 bits =
            set->words[word] & (word == from / 64 ? G_MAXUINT64 << (from % 64) : G_MAXUINT64);
        if (bits != 0)
            return word * 64 + (guint)__builtin_ctzll(bits);
    }
    return VARIABLE_LIMIT;
}

static inline gboolean varset_is_empty(VarSet set)
{
    guint64 any = 0;
    for (guint i = 0; i < VARSET_WORDS; i++)
        any |= set.words[i];
    return any == 0;
}

static inline gboolean varset_meets(VarSet a, VarSet b)
{
    return !varset_is_empty(varset_both(a, b));
}

#define VARSET_FOREACH(variable, set)                                                              \
    for (guint variable = varset_next(set, 0); (variable) < VARIABLE_LIMIT;                        \
         (variable) = varset_next(set, (variable) + 1))

static inline guint varset_count(VarSet set)
{
    guint count = 0;
    VARSET_FOREACH (variable, &set)
        count++;
    return count;
}
