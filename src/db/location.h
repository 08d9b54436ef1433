/* The names of tables outside the working schema.
 *
 * Such a table goes by the name SCHEMA.TABLE everywhere, so that a name alone tells two tables
 * apart. Where a schema is given beside that name, it is SCHEMA_IN_NAME, which %T and the catalog's
 * functions understand. A schema whose own name has a dot is written in double quotes. */
#pragma once

#include <glib.h>

#define SCHEMA_IN_NAME ""

/* Where the server keeps a table. The strings are interned, and `schema` may be NULL. */
typedef struct {
    const char *schema;
    const char *table;
} Location;

static inline gboolean location_is_in_name(const char *schema)
{
    return schema != NULL && *schema == '\0';
}

/* Takes SCHEMA.TABLE apart. Any other name gives no schema. */
Location location_read(const char *name);

/* The same if `schema` is SCHEMA_IN_NAME, and otherwise the two as they are. */
Location location_of(const char *schema, const char *name);

/* The table's name, as seen from the schema `working`. Interned. */
const char *location_name(Location location, const char *working);
