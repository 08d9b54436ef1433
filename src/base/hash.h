/* Hashes that are the same in every run and on every machine, for seeded choices. */
#pragma once

#include <glib.h>

/* The finaliser of SplitMix64. */
static inline guint64 hash_scramble(guint64 value)
{
    value = (value ^ value >> 30) * G_GUINT64_CONSTANT(0xBF58476D1CE4E5B9);
    value = (value ^ value >> 27) * G_GUINT64_CONSTANT(0x94D049BB133111EB);
    return value ^ value >> 31;
}

/* A random number for a row that depends only on the seed and on the hashes of the row's values. */
static inline guint64 hash_row(guint64 seed, const guint64 *values, guint count)
{
    guint64 hash = hash_scramble(seed + 1);
    for (guint i = 0; i < count; i++)
        hash = hash_scramble(hash + values[i]);
    return hash;
}

/* FNV-1a. */
static inline guint64 hash_bytes(const void *bytes, gsize count)
{
    guint64 hash = G_GUINT64_CONSTANT(0xCBF29CE484222325);
    for (gsize i = 0; i < count; i++)
        hash = (hash ^ ((const guchar *)bytes)[i]) * G_GUINT64_CONSTANT(0x100000001B3);
    return hash;
}
