/* Puts a new connection into the state that all our SQL assumes, whatever the server's defaults. */
#pragma once

#include "db/db.h"

/* Learns the server's version, sets the session's variables and selects the schema. */
gboolean session_start(Db *db, const DbConfig *config, GError **error);

/* For joins on columns without an index. MariaDB then hashes even where it has an index, at up to
 * ten times the cost, so this is not the default. */
gboolean session_allow_hash_joins(Db *db, GError **error);
