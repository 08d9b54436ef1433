/* Finds the keys that a schema does not declare. */
#pragma once

#include "schema/schema.h"

/* Adds a key to each `usable` member that has none, and to each whose own identifier is only part
 * of its primary key, as partitioning demands. The data must bear it out. */
gboolean keys_infer(Schema *schema, const gboolean *usable, GError **error);
