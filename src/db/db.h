/* Opens and closes a connection to a database, for the statements of query.h. */
#pragma once

#include "db/query.h"

/* Connects, sets the session up and selects the schema. The strings in `config` must outlive it. */
Db *db_open(const DbConfig *config, GError **error);
/* Another connection to the same server, with no schema. A signal does not stop its statements. */
Db *db_open_aside(const DbConfig *config, GError **error);
void db_close(Db *db);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Db, db_close)
