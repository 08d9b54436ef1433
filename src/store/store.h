/* A schema that hornview writes to, and the register of the objects that it has made there.
 * Nothing is replaced or dropped unless the register says that it is ours. */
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

/* Sets `owner` to the view that an object of ours belongs to, or to NULL. */
gboolean store_owner(const Store *store, const char *name, const char **owner, GError **error);

/* Fails if `name` is taken by an object that does not belong to `owner`. */
gboolean store_check_name(const Store *store, const char *name, const char *owner, GError **error);

/* Checks the name, and registers it. This comes before the object is made, so a run that is killed
 * leaves nothing that the next cannot clear. */
gboolean store_claim(const Store *store, const char *name, const char *owner, GError **error);

/* Makes or replaces a view that has been claimed. */
gboolean store_view(const Store *store, const char *name, const char *rows, GError **error);

/* Drops and forgets the owner's objects, except those named in `kept`, which may be NULL. */
gboolean store_release(const Store *store, const char *owner, const GPtrArray *kept,
                       GError **error);

/* The same for only its views other than itself. */
gboolean store_release_clause_views(const Store *store, const char *owner, GError **error);
