/* Tells the user which of our views a change to a table or view leaves behind. */
#pragma once

#include "store/load_plan.h"

/* Warns of each view that reads `name`, whose columns have changed. */
gboolean readers_warn_of_columns(const Store *store, const char *name, GError **error);

/* After a load: warns of views that the new columns do not suit or that miss the new facts, and
 * names those that need a refresh. `remade` has the views that the load has made. */
gboolean readers_review_load(const LoadPlan *plan, const GPtrArray *remade, GError **error);
