/* Reduction: the search for a short rule among the atoms and tests of one long clause. */
#pragma once

#include "learn/bottomup/cases.h"

typedef struct {
    guint width;       /* of its beam */
    gboolean identity; /* the rule means object identity */
} Reduction;

/* Judges by the cases, and offers the best few to the hunt with their exact counts. If those show
 * negatives that the cases lack, some are added and the search is repeated. */
gboolean reduce(Hunt *hunt, Cases *cases, const Specific *whole, Reduction how, GError **error);
