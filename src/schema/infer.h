/* Finds the keys and foreign keys that a schema does not declare. */
#pragma once

#include "schema/schema.h"

/* Adds a join wherever a column's values are among those of a unique column, and either its name
 * points there or the values are too distinctive to be there by chance. Small whole numbers are in
 * every key, so they need the name. Members for which `usable` is FALSE are left alone. */
gboolean infer_joins(Schema *schema, const gboolean *usable, GError **error);
