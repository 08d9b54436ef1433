/* A schema that hornview writes to: its locks, and its bookkeeping tables. */
#pragma once

#include "base/error.h"
#include "base/notes.h"
#include "db/db.h"

typedef struct {
    Db *db;
    const char *schema; /* NULL on SQLite */
    const Notes *notes;
    GPtrArray *dry_run; /* if set, DDL is added here as strings, and nothing is run */
} Store;

/* Waits until no other run is at work on a theory's view, and keeps others off until the connection
 * closes. */
gboolean store_lock_name(const Store *store, const char *view, GError **error);

/* Waits for other writers and, where DDL can be rolled back, starts a transaction. */
gboolean store_begin(const Store *store, GError **error);
/* Returns `ok`, unless the commit fails. */
gboolean store_end(const Store *store, gboolean ok, GError **error);

/* Fails with ERROR_ACCESS if views and tables cannot be made here. Leaves nothing behind. */
gboolean store_check_writable(const Store *store, GError **error);

/* Runs one DDL statement, in the format of sql_add(). */
gboolean store_ddl(const Store *store, GError **error, const char *format, ...);

gboolean store_has(const Store *store, const char *table, gboolean *exists, GError **error);

/* Makes one of the tables of sql/bookkeeping.sql, unless it exists. */
gboolean store_ensure(const Store *store, const char *table, GError **error);

/* "SELECT `columns` FROM `table` `rest`" on a bookkeeping table. No table gives no rows. */
GPtrArray *store_select(const Store *store, const char *table, const char *columns,
                        const char *rest, GError **error);
