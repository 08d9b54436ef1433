/* What the server says about its schemas, tables, columns and indexes.
 * A name is matched exactly or, failing that, in another letter case. Strings are interned. */
#pragma once

#include "db/query.h"
#include "db/table.h"

typedef struct {
    const char *name;
    gboolean unique;
    gboolean primary;
    GPtrArray *columns; /* names, in order */
} TableIndex;

/* The server's spelling of a schema's name. An unknown one is an error. */
const char *catalog_schema(Db *db, const char *name, GError **error);

/* The names of the tables and views in `schema`, sorted. */
GPtrArray *catalog_names(Db *db, const char *schema, GError **error);

/* Its tables and views, sorted, as Tables without columns. */
GPtrArray *catalog_tables(Db *db, const char *schema, GError **error);

/* Reads the columns of one of those. */
gboolean catalog_describe(Db *db, Table *table, GError **error);

/* Describes a table or view. An unknown one is an error that suggests the nearest. */
Table *catalog_table(Db *db, const char *schema, const char *name, GError **error);

/* The same for a name in the working schema or, if there is none, for SCHEMA.TABLE. What hornview
 * has made in another schema is refused. */
Table *catalog_find(Db *db, const char *name, GError **error);

/* Whether it is one of hornview's own tables, or a view that hornview has published. */
gboolean catalog_is_hornviews(Db *db, const Table *table);

/* Sets `table` to the table or view that a CREATE of `name` would collide with, or to NULL.
 * Its columns are not read, so this also works for a broken view. */
gboolean catalog_occupant(Db *db, const char *schema, const char *name, Table **table,
                          GError **error);

/* Whether there is such an occupant, which some servers can tell faster. */
gboolean catalog_has(Db *db, const char *schema, const char *name, gboolean *exists,
                     GError **error);

/* Sets `text` to a view's query as the server keeps it, or to NULL. The caller frees it. */
gboolean catalog_view_text(Db *db, const char *schema, const char *name, char **text,
                           GError **error);

/* The table's indexes, as TableIndex. */
GPtrArray *catalog_indexes(Db *db, const Table *table, GError **error);

/* Sets `unindexed` on the columns that start no index. Nothing is known of a view's, so they all
 * get it, unless the view is a theory's or a predicate's, whose distinct rows the server indexes.
 */
gboolean catalog_mark_unindexed(Db *db, Table *table, GError **error);

/* About how many rows a table or view has: from statistics where there are any, else counted. */
gboolean catalog_estimate_rows(Db *db, const char *schema, const char *name, guint64 *rows,
                               GError **error);
