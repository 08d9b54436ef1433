/* Chooses the cheapest of many sets that cover a whole together, by branch and bound. */
#pragma once

#include "base/bitset.h"

typedef struct {
    const Bitset *members;
    guint cost; /* at least 1 */
    const void *item;
} CoverSet;

typedef struct {
    GArray *sets; /* CoverSet; of two that are equally good, the earlier is chosen */
    const Bitset *whole;
    guint cost_to_beat;
    /* Has the last word on each choice of items that covers the whole. May be NULL. */
    gboolean (*accepts)(const GPtrArray *items, const void *data);
    const void *data;
} SetCover;

/* The items of the cheapest choice that it finds in a bounded number of steps, or NULL if none
 * costs less than cost_to_beat. That is lowered to the choice's cost. */
GPtrArray *set_cover_solve(SetCover *problem);
