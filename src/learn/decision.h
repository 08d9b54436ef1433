/* One classifier from the rules of several classes, as in HYDRA: the most reliable rule that covers
 * an example decides its class. Examples are numbered alike for all classes here. */
#pragma once

#include "base/bitset.h"
#include "logic/clause.h"

typedef struct {
    Clause *clause;
    guint class;
    Bitset *covered;
    double reliability;
} Vote;

/* An array of Vote that frees them. */
GArray *votes_new(void);

/* Puts the votes in the order in which they decide, drops those that do more harm than good there,
 * and returns the class for examples that none covers. `members` has a Bitset for each class. */
guint decision_make(GArray *votes, const GPtrArray *members, const Bitset *training);

/* Adds each of `examples` to confusion[its class * the number of classes + the class decided]. */
void decision_count(const GArray *votes, guint otherwise, const GPtrArray *members,
                    const Bitset *examples, guint *confusion);
