/* The statements on tables and views that each server spells in its own way. A temporary table's
 * name is the SQL text of sql_temporary_name(). */
#pragma once

#include "db/catalog.h"

/* Makes the table, with CATALOG_LOADED_MARK on it. */
gboolean ddl_create_loaded(Db *db, const Table *table, GError **error);

/* Gives the table's column of that name the type of `column`. */
gboolean ddl_retype_column(Db *db, const Table *table, const Column *column, GError **error);

/* Brings the planner's statistics on a table up to date. */
gboolean ddl_analyze(Db *db, const Table *table, GError **error);

/* The same for a temporary table, on a server that would plan badly without them. */
gboolean ddl_analyze_temporary(Db *db, const char *table, GError **error);

/* Makes `table` as a temporary one, with its first column as primary key. Text without a collation
 * may hold any character. If `n_indexed` is not 0, so many of the next columns get an index
 * together. */
gboolean ddl_create_temporary(Db *db, const Table *table, guint n_indexed, GError **error);

/* Makes a temporary table of the rows of a query, which has an integer column called id. */
gboolean ddl_create_temporary_as(Db *db, const char *table, const char *rows, GError **error);

/* Drops a temporary table if it exists, and never a lasting one of the same name. */
gboolean ddl_drop_temporary(Db *db, const char *table, GError **error);

/* These two are for a server with CAPABILITY_VIEW_DEPENDENCIES. */

/* Tries a statement inside a transaction, which goes on whether or not it is `accepted`. */
gboolean ddl_attempt(Db *db, const char *statement, gboolean *accepted, GError **error);

/* A query for the names of the views that read a view directly. The caller frees it. */
char *ddl_dependents_query(Dialect dialect, const char *schema, const char *view);
