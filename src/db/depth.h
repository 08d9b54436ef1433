/* The limit that a server puts on the rounds of a recursive query. */
#pragma once

#include "db/query.h"

/* Whether a reader with the server's default limit on recursion would get only part of the rows
 * that `probe` counts. */
gboolean depth_exceeds_default(Db *db, const char *probe, gboolean *too_deep, GError **error);
