/* Finds a privilege that is missing, and tells the user how to get it. */
#pragma once

#include "db/query.h"

/* If `error` is a server's refusal, adds the GRANT statement that mends it. */
void grants_advise(const Db *db, GError **error);

/* Fails with ERROR_ACCESS if views and tables cannot be made in `schema`. Leaves nothing behind.
 * `error` may not be NULL. */
gboolean grants_check_writable(Db *db, const char *schema, GError **error);
