/* Seeded choices of examples, the same on every engine. */
#pragma once

#include "cover/cover.h"
#include "fit/score.h"

/* The examples that clauses are counted on. If they are a sample, `weight` is how many examples of
 * its class each stands for. */
typedef struct {
    const Bitset *examples;
    Mass weight;
} Window;

/* About `size` positives and `size` negatives of `examples`, or all of a class that has no more. */
Bitset *sample_classes(const Cover *cover, const Bitset *examples, guint size, guint64 seed);

/* The numbers of `examples`, as guint: the positives in a random order, then the negatives. */
GArray *sample_shuffle(const Cover *cover, const Bitset *examples, guint64 seed);

/* The sample, with the weights that make it stand for `examples`. */
Window sample_window(const Cover *cover, const Bitset *examples, const Bitset *sample);
