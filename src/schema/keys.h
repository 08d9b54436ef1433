/* Finds the keys that a schema does not declare. */
#pragma once

#include "schema/schema.h"

/* Adds a key to each `usable` member that has none, and to each whose own identifier is not one
 * yet. The data must bear it out. */
gboolean keys_infer(Schema *schema, const gboolean *usable, GError **error);

/* The same for a subject without a key. Its key must be named like one.
 */
gboolean keys_infer_subject(const Schema *schema, GError **error);

/* Has the server set `repeats` to 1 if two rows share their values in the columns or, with
 * `or_null`, if a row has a NULL in one. */
gboolean keys_find_repeat(const Schema *schema, const ColumnList *list, gboolean or_null,
                          guint64 *repeats, GError **error);
