/* Seeded choices of examples, the same on every engine. */
#pragma once

#include "cover/cover.h"

/* About `size` positives and `size` negatives of `examples`, or all of a class that has no more. */
Bitset *sample_classes(const Cover *cover, const Bitset *examples, guint size, guint64 seed);

/* Deals the examples into `n_folds` Bitsets, so that each has about as many of each class. */
GPtrArray *sample_folds(const Cover *cover, guint n_folds, guint64 seed);
