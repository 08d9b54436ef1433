/* Picks the attributes that rules are fitted on. It begins with the cheap ones on short paths.
 * Then, in rounds, what explains the error on the training examples decides which paths are opened
 * and which filters sharpened. */
#pragma once

#include "fit/clusters.h"
#include "fit/conjunctions.h"
#include "table/matrix.h"

/* The most useful Features, as features_put_in_order() leaves them. `space` has all but its
 * features. Their costs allow for `clusters`, if there are any. The paths that were not opened are
 * added to `omissions`, unless that is NULL. */
GPtrArray *growth_select(Matrix *matrix, const SearchSpace *space, const Labels *labels,
                         const Clusters *clusters, Omissions *omissions, GError **error);
