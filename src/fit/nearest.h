/* What came closest, for a search that found nothing. */
#pragma once

#include "fit/matrix.h"

/* Of the conditions on these Features that raise the share of positives, the one with the most
 * evidence for its cost. It has no feature if there is none. */
Condition nearest_condition(const GPtrArray *features, const Labels *labels);
