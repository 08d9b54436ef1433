/* The rows by which a body holds. */
#pragma once

#include <jansson.h>

#include "db/db.h"
#include "logic/literal.h"

/* Up to `limit` solutions. Each is an object with "tables", an array of {"table", "row"} for the
 * relation literals, and "values", by the number of each variable that has one. A query that is
 * among the `answers`, which may be NULL, is not sent again. */
json_t *witness_find(Db *db, GHashTable *answers, const Body *body, guint limit, GError **error);

GHashTable *witness_answers_new(void);
