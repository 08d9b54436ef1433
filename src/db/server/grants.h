/* Tells the user how to get a privilege that is missing. */
#pragma once

#include "db/db.h"

/* If `error` is a server's refusal, adds the GRANT statement that mends it. Returns FALSE. */
gboolean grants_advise(const Db *db, GError **error);
