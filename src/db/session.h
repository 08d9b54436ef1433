/* Puts a new connection into the state that all our SQL assumes, whatever the server's defaults. */
#pragma once

#include "db/db.h"

/* Learns the server's version, sets the session's variables and selects the schema. */
gboolean session_start(Db *db, const DbConfig *config, GError **error);
