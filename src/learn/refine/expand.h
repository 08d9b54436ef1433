/* Scores all the refinements of one clause, in packs. */
#pragma once

#include "learn/refine/candidate.h"
#include "learn/search.h"

/* Where the results of a search's expansions go. */
typedef struct {
    RuleSearch *search;
    GHashTable *scored; /* keys of the shapes and clauses scored so far */
    gboolean greedy;    /* rank by gain over the parent, and do not skip what is in `scored` */
    guint n_shapes;
    Shortlist gains;   /* candidates that are worth refining */
    Shortlist openers; /* joins that test nothing, but bring variables for the next step */
} Expansion;

/* Offers the best refinement to the search, and adds the others to the shortlists. */
gboolean expand(Expansion *expansion, Node *node, GError **error);
