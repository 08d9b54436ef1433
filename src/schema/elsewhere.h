/* Adds the tables of other schemas to a Schema, under names such as support.ticket. */
#pragma once

#include "schema/schema.h"

/* Adds the table that `text` names as SCHEMA.TABLE or SCHEMA.TABLE.COLUMN, if it does. A table that
 * is unknown in that schema, or cannot be read, is an error. */
gboolean elsewhere_take(Schema *schema, const char *text, GError **error);

/* Adds the tables that foreign keys lead to or come from, with those keys. A key is followed
 * backwards only from the working schema, or within a schema: tenants that share a look-up table
 * have nothing else in common. To be called once. */
gboolean elsewhere_follow(Schema *schema, GError **error);
