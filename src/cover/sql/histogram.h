/* One shape's histogram, counted by the server in one grouped query for each class of examples. */
#pragma once

#include "cover/codebook.h"
#include "cover/pack.h"
#include "sqlgen/select.h"

typedef struct Histogram Histogram;

Histogram *histogram_new(const Shape *shape, Codebook *book);
void histogram_free(Histogram *histogram);

/* Count the solutions of `select`, in which the shape's tests hold and its slots have values.
 * The positives come first: they decide for which bins the negatives are worth counting. Counts add
 * up over several calls; `whole` says that there is only one. */
gboolean histogram_count_positives(Histogram *histogram, Db *db, Select *select, gboolean whole,
                                   GError **error);
gboolean histogram_count_negatives(Histogram *histogram, Db *db, Select *select, GError **error);

/* Whether some candidate has enough positives. */
gboolean histogram_is_promising(const Histogram *histogram);

/* Takes the negatives from an earlier histogram over the same negatives, if it has them all. */
gboolean histogram_reuse_negatives(Histogram *histogram, const Histogram *earlier);

/* Appends the Bins, which point into the histogram. */
void histogram_bins(const Histogram *histogram, GArray *bins);
