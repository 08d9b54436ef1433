/* Completes a connection's configuration from MySQL's option files and login paths. */
#pragma once

#include "db/connection.h"

/* Fills what `config` leaves unset with interned strings, and settles the TLS mode. To be called
 * once, before the first connection. Only a native connection reads the files. */
gboolean defaults_apply(DbConfig *config, GError **error);
