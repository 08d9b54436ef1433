/* One classifier from the rules of several classes, as in HYDRA: the most reliable rule that covers
 * an example decides its class. */
#pragma once

#include "fit/matrix.h"

/* The examples of each class, and how many rows each of them stands for. */
typedef struct {
    guint count;
    Bitset *const *members;
    const double *weights;
} ClassSets;

typedef struct {
    Conjunction rule;
    guint class;
    double reliability;
} Vote;

/* Puts an array of Vote in the order in which they decide, drops those that do more harm than good
 * there, and appends one without conditions for the examples that none covers. */
void decision_make(GArray *votes, const ClassSets *classes, const Bitset *training);

/* Adds each of `examples` to confusion[its class * the number of classes + the
 * class decided]. */
void decision_count(const GArray *votes, const ClassSets *classes, const Bitset *examples,
                    guint *confusion);
