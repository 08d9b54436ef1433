/* Finds the keys and foreign keys that a schema does not declare. */
#pragma once

#include "schema/schema.h"

/* Adds a join for each column that has none and fits one parent best; see parents.h. A tie adds no
 * join, and is told to the schema's notes. Empty members, and those for which `usable` is FALSE,
 * are left alone. */
gboolean infer_joins(Schema *schema, const gboolean *usable, GError **error);
