/* Statements and transactions on an open connection, whatever the driver. */
#pragma once

#include "db/connection.h"
#include "db/sql.h"

/* Runs `statement` and streams its rows to `on_row`, which may be NULL. A result that is cut short
 * is an error. After a signal only clean-ups are run: statements without an `error`, or under a
 * shield. */
gboolean db_stream(Db *db, const char *statement, RowFunc on_row, void *data, GError **error);

/* While a shield is up, statements are neither held back nor cancelled. Shields nest. */
void db_shield(Db *db, gboolean up);

/* These three take the format of sql_add(). */
gboolean db_run(Db *db, GError **error, const char *format, ...);
/* A whole result, to be read with db_cell(). */
GPtrArray *db_rows(Db *db, GError **error, const char *format, ...);
/* The first cell of a result, as a count; NULL or no row gives 0. */
gboolean db_count(Db *db, guint64 *count, GError **error, const char *format, ...);

const char *db_cell(const GPtrArray *rows, guint row, guint column);
guint64 db_cell_count(const GPtrArray *rows, guint row, guint column);

/* Starts a transaction that writes. One begun inside another is part of the outer one. */
gboolean db_begin(Db *db, GError **error);
/* Starts a transaction in which every read sees the same moment. */
gboolean db_begin_snapshot(Db *db, GError **error);
/* Commits if `ok`, else rolls back. Returns whether it committed. */
gboolean db_end(Db *db, gboolean ok, GError **error);

/* Whether the driver holds a whole result in memory before it hands over the first row. */
gboolean db_buffers_results(const Db *db);
