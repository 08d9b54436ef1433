/* Puts a new connection into the state that all our SQL assumes, whatever the server's defaults. */
#pragma once

#include "db/db.h"

/* With NULL for `wanted`, it keeps the schema that the login chose. */
gboolean session_select_schema(Db *db, const char *wanted, GError **error);

/* Learns the server's version, and sets the session's variables. */
gboolean session_start(Db *db, const DbConfig *config, GError **error);

/* Changes to MariaDB's planning, each of which does harm where it is not needed. */
typedef enum {
    TUNE_HASH_JOINS =
        1 << 0, /* for joins without an index; with one it costs up to ten times more */
    TUNE_FOR_VIEWS = 1 << 1, /* a semi-join may fill a DISTINCT view anew for each row */
} Tuning;

/* `tuning` is a set of Tuning. */
gboolean session_tune(Db *db, guint tuning, GError **error);

/* Whether the connection may make temporary tables, which on MySQL go in `schema`. Not to be first
 * asked inside a transaction. */
gboolean session_has_temporary_tables(Db *db, const char *schema);
