/* Seeded choices of examples, the same on every engine. */
#pragma once

#include "cover/cover.h"

/* About `size` positives and `size` negatives of `examples`, or all of a class that has no more. */
Bitset *sample_classes(const Cover *cover, const Bitset *examples, guint size, guint64 seed);
