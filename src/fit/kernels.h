/* The inner loops of fitting. Each has a portable version and one for AVX2, with the same result.
 */
#pragma once

#include <glib.h>

enum { BIN_LIMIT = 256 };

/* Two sums in one word, so that one addition serves both: a signed one in the upper half, and one
 * that is never negative in the lower. Integers make the total the same in any order. */
typedef gint64 SumPair;

static inline SumPair pair_of(gint32 upper, guint32 lower)
{
    return (SumPair)upper * (G_GINT64_CONSTANT(1) << 32) + lower;
}

static inline guint32 pair_lower(SumPair pair)
{
    return (guint32)pair;
}

static inline gint32 pair_upper(SumPair pair)
{
    return (gint32)((guint64)pair >> 32);
}

/* Some examples, each with its SumPair. */
typedef struct {
    const guint32 *rows;
    const SumPair *pairs; /* pairs[i] belongs to rows[i] */
    guint count;
    SumPair total;
} WeightedRows;

/* The bins from `low` to `high` other than `except`, and perhaps bin 0. */
typedef struct {
    guint8 low;
    guint8 high;
    guint8 except;
    gboolean with_zero;
} BinSet;

static inline gboolean binset_has(BinSet set, guint8 bin)
{
    return bin == 0 ? set.with_zero : bin >= set.low && bin <= set.high && bin != set.except;
}

/* An array of bins has room for a whole number of 64, and one more such block. */
static inline gsize bins_capacity(guint n_examples)
{
    return ((gsize)n_examples / 64 + 2) * 64;
}

typedef struct {
    /* Sets sums[b] to the sum of the pairs whose example has bin b, for each b below `n_bins`. */
    void (*histogram)(const guint8 *bins, guint n_bins, const WeightedRows *rows, SumPair *sums);
    /* Clears the bit of each example whose bin is not in `set`. */
    void (*narrow)(const guint8 *bins, BinSet set, guint64 *words, guint n_words);
} Kernels;

extern const Kernels KERNELS_PORTABLE;

/* The fastest that this processor can run. */
const Kernels *kernels_best(void);
