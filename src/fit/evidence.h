/* Counts the evidence for a condition by clusters, where the labels follow those. */
#pragma once

#include "fit/clusters.h"
#include "fit/conjunctions.h"

/* Raises each feature's cost as far as chance can do more on it, and puts them in order again. A
 * column of the parent pays for all that the labels have in common within a cluster, and one that
 * differs freely within a cluster pays nothing. `space` has all but its features. */
void evidence_price(const Clusters *clusters, const SearchSpace *space, const Labels *labels,
                    GPtrArray *features);
