/* Tells the linked client library, Oracle's or MariaDB's, how to connect. */
#pragma once

#include <mysql.h>

#include "db/connection.h"

/* To be called before mysql_real_connect(). Warns of a security setting that the library lacks, and
 * fails on a value that it refuses. */
gboolean client_options_apply(MYSQL *mysql, const DbConfig *config, GError **error);

/* Whether the library itself refuses to log in without TLS under REQUIRED and VERIFY_CA. */
gboolean client_options_enforce_tls(void);
