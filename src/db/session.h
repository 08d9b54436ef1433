/* The state of a connection's session in the server: its schema, planner and temporary tables. */
#pragma once

#include "db/query.h"

/* With NULL for `wanted`, it keeps the schema that the login chose. */
gboolean session_select_schema(Db *db, const char *wanted, GError **error);

/* Changes to a server's planning, each of which does harm where it is not needed. */
typedef enum {
    TUNE_HASH_JOINS = 1 << 0, /* for joins without an index; with one, up to ten times slower */
    TUNE_FOR_VIEWS = 1 << 1,  /* a semi-join may fill a DISTINCT view anew for each row */
} Tuning;

/* `tuning` is a set of Tuning. */
gboolean session_tune(Db *db, guint tuning, GError **error);

/* Whether the connection may make temporary tables, which on MySQL go in `schema`. Not to be first
 * asked inside a transaction. */
gboolean session_has_temporary_tables(Db *db, const char *schema);
