/* The bins of one pack's histograms, found by shape and codes. They last from count to count. */
#pragma once

#include "cover/codebook.h"
#include "cover/pack.h"

typedef struct {
    guint32 counts[2]; /* negatives, positives; of the current count */
    guint32 stamp;     /* the last visit that came to it */
    guint32 key;       /* where its shape's number and its codes are, in `keys` */
} BinState;

typedef struct {
    const Pack *pack;
    Codebook *book;
    BinState *states;
    guint n_bins;
    guint capacity;
    GArray *keys;        /* guint32 */
    guint32 *table;      /* open addressing; a bin's number plus one */
    GPtrArray *values;   /* by bin: its constants, made when first needed */
    GPtrArray *by_shape; /* arrays of bin numbers */
    guint *n_sorted;     /* by shape: how long that array was when it was last sorted */
    guint64 value_bytes;
} Bins;

void bins_init(Bins *bins, const Pack *pack, Codebook *book);
void bins_clear(Bins *bins);
guint64 bins_bytes(const Bins *bins);

/* The number of the bin of a shape's slots' codes, which is made if it is new. */
guint32 bins_find(Bins *bins, guint shape, const Code *codes);

/* Gives a shape its candidates, and empties its bins. */
void bins_report(Bins *bins, guint shape);
