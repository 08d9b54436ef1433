/* Reduction: the search for a short rule among the atoms and tests of one long clause. */
#pragma once

#include "learn/bottomup/cases.h"

typedef struct {
    guint width;       /* of its beam */
    gboolean identity; /* the rule means object identity */
} Reduction;

/* Judges by the cases, and offers the best few to the search with their exact counts. If those show
 * negatives that the cases lack, some are added and the search is repeated. */
gboolean reduce(RuleSearch *search, Cases *cases, const Specific *whole, Reduction how,
                GError **error);
