/* What a load means for the views that were there before it. */
#pragma once

#include "load/plan.h"

/* Warns of each view that the load leaves unfit or out of date, other than those in `remade`. */
gboolean load_review(const LoadPlan *plan, const GPtrArray *remade, GError **error);
