#include "db/catalog.h"

#include <string.h>

#include "base/error.h"
#include "base/names.h"
#include "db/capability.h"
#include "db/server/server.h"

static GPtrArray *first_cells(const GPtrArray *rows)
{
    GPtrArray *names = g_ptr_array_new();
    for (guint i = 0; i < rows->len; i++)
        g_ptr_array_add(names, (char *)g_intern_string(db_cell(rows, i, 0)));
    return names;
}

/* A catalog may hide what the user may not use. Tells whether `probe`, which is empty if the server
 * needs none, is refused for that. */
static gboolean is_forbidden(Db *db, const char *probe, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (*probe == '\0' || db_stream(db, probe, NULL, NULL, &cause) ||
        !error_is(cause, ERROR_ACCESS))
        return FALSE;
    error_pass(error, &cause);
    return TRUE;
}

const char *catalog_schema(Db *db, const char *name, GError **error)
{
    g_autoptr(GPtrArray) rows = db_rows(db, error, SERVER_SQL(db->dialect, list_schemas));
    if (rows == NULL)
        return NULL;
    g_autoptr(GPtrArray) names = first_cells(rows);
    const int found = name_find(names, name);
    if (found >= 0)
        return names->pdata[found];
    g_autofree char *probe = sql_format(db->dialect, SERVER_SQL(db->dialect, probe_schema), name);
    if (!is_forbidden(db, probe, error)) {
        fail(error, ERROR_INPUT, "unknown %s '%s'", SERVER_SQL(db->dialect, schema_word), name);
        name_suggest(error, names, name);
    }
    return NULL;
}

GPtrArray *catalog_names(Db *db, const char *schema, GError **error)
{
    g_autoptr(GPtrArray) rows = db->dialect.server->list_tables(db, schema, NULL, error);
    if (rows == NULL)
        return NULL;
    GPtrArray *names = first_cells(rows);
    g_ptr_array_sort(names, name_compare);
    return names;
}

static Table *table_new(const char *schema, const GPtrArray *rows, guint row)
{
    Table *table = g_new0(Table, 1);
    table->schema = g_intern_string(schema);
    table->name = g_intern_string(db_cell(rows, row, 0));
    table->is_view = db_cell_count(rows, row, 1) != 0;
    table->loaded = db_cell_count(rows, row, 2) != 0;
    table->columns = g_array_new(FALSE, TRUE, sizeof(Column));
    return table;
}

static int compare_tables(const void *a, const void *b)
{
    return strcmp((*(const Table *const *)a)->name, (*(const Table *const *)b)->name);
}

GPtrArray *catalog_tables(Db *db, const char *schema, GError **error)
{
    g_autoptr(GPtrArray) rows = db->dialect.server->list_tables(db, schema, NULL, error);
    if (rows == NULL)
        return NULL;
    GPtrArray *tables = g_ptr_array_new_with_free_func((GDestroyNotify)table_free);
    for (guint i = 0; i < rows->len; i++)
        g_ptr_array_add(tables, table_new(schema, rows, i));
    g_ptr_array_sort(tables, compare_tables);
    return tables;
}

gboolean catalog_describe(Db *db, Table *table, GError **error)
{
    if (!db->dialect.server->read_columns(db, table, error))
        return FALSE;
    /* A view whose tables are gone lists no column; selecting from it makes the server say why. */
    return table->columns->len > 0 ||
           (db_run(db, error, "SELECT * FROM %T LIMIT 0", table->schema, table->name) &&
            fail(error, ERROR_INPUT, "%s has no columns", table->name));
}

/* Listing a schema opens all its tables, so that is done only for a name that is not exact. */
static GPtrArray *list_tables_like(Db *db, const char *schema, const char *name, GError **error)
{
    g_autoptr(GPtrArray) rows = db->dialect.server->list_tables(db, schema, name, NULL);
    if (rows != NULL && rows->len == 1 && strcmp(db_cell(rows, 0, 0), name) == 0)
        return g_steal_pointer(&rows);
    return db->dialect.server->list_tables(db, schema, NULL, error);
}

static Table *describe_named(Db *db, const char *schema, const char *name, GError **error)
{
    g_autoptr(GPtrArray) rows = list_tables_like(db, schema, name, error);
    if (rows == NULL)
        return NULL;
    g_autoptr(GPtrArray) names = first_cells(rows);
    int found = name_find(names, name);
    for (guint i = 0; found < 0 && i < names->len; i++)
        found = dialect_same_name(db->dialect, names->pdata[i], name) ? (int)i : -1;
    if (found >= 0) {
        g_autoptr(Table) table = table_new(schema, rows, (guint)found);
        return catalog_describe(db, table, error) ? g_steal_pointer(&table) : NULL;
    }
    g_autofree char *probe =
        sql_format(db->dialect, SERVER_SQL(db->dialect, probe_table), schema, name);
    if (!is_forbidden(db, probe, error)) {
        fail(error, ERROR_INPUT, "unknown table '%s'%s%s", name, schema != NULL ? " in " : "",
             schema != NULL ? schema : "");
        g_ptr_array_sort(names, name_compare);
        name_suggest(error, names, name);
    }
    return NULL;
}

Table *catalog_table(Db *db, const char *schema, const char *name, GError **error)
{
    const Location location = location_of(schema, name);
    Table *table = describe_named(db, location.schema, location.table, error);
    if (table != NULL && location_is_in_name(schema))
        table_qualify(table, db->schema);
    return table;
}

gboolean catalog_is_hornviews(Db *db, const Table *table)
{
    const Location location = location_of(table->schema, table->name);
    guint64 registered = 0;
    g_autofree char *named = sql_names(db->dialect, "name", location.table);
    return g_str_has_prefix(location.table, "hornview_") ||
           (g_str_has_prefix(location.table, "vw_") &&
            db_count(db, &registered, NULL, "SELECT 1 FROM %T WHERE %s", location.schema,
                     "hornview_objects", named) &&
            registered != 0);
}

Table *catalog_find(Db *db, const char *name, GError **error)
{
    const Location location = location_read(name);
    if (location.schema == NULL || !dialect_has(db->dialect, CAPABILITY_SCHEMAS))
        return catalog_table(db, db->schema, name, error);
    g_autoptr(GPtrArray) names = catalog_names(db, db->schema, error);
    if (names == NULL)
        return NULL;
    if (name_find(names, name) >= 0)
        return catalog_table(db, db->schema, name, error);
    const char *schema = catalog_schema(db, location.schema, error);
    if (schema == NULL) {
        g_prefix_error(error, "cannot find the table '%s': ", name);
        return NULL;
    }
    g_autoptr(Table) table = catalog_table(db, schema, location.table, error);
    if (table == NULL)
        return NULL;
    table_qualify(table, db->schema);
    if (schema != db->schema && catalog_is_hornviews(db, table)) {
        fail(error, ERROR_INPUT, "%s is hornview's own, so no rule may read it", table->name);
        return NULL;
    }
    return g_steal_pointer(&table);
}

/* Rows of list_tables() that include whatever the server takes `name` for. A load asks this for
 * each of its objects, so the whole schema is listed only if there is no other way. */
static GPtrArray *list_candidates(Db *db, const char *schema, const char *name, GError **error)
{
    const Server *server = db->dialect.server;
    gboolean exists = TRUE;
    if (server->has_table != NULL && server->has_table(db, name, &exists) && !exists)
        return g_ptr_array_new();
    /* A server may refuse to compare a name that no table could have. */
    const gboolean findable =
        server->lists_any_spelling || (!db->dialect.folds_names && g_str_is_ascii(name));
    return server->list_tables(db, schema, findable ? name : NULL, error);
}

gboolean catalog_has(Db *db, const char *schema, const char *name, gboolean *exists, GError **error)
{
    const Server *server = db->dialect.server;
    if (server->has_table != NULL && server->has_table(db, name, exists))
        return TRUE;
    g_autoptr(Table) found = NULL;
    const gboolean ok = catalog_occupant(db, schema, name, &found, error);
    *exists = found != NULL;
    return ok;
}

gboolean catalog_occupant(Db *db, const char *schema, const char *name, Table **table,
                          GError **error)
{
    *table = NULL;
    g_autoptr(GPtrArray) rows = list_candidates(db, schema, name, error);
    for (guint i = 0; rows != NULL && i < rows->len && *table == NULL; i++) {
        if (dialect_same_name(db->dialect, db_cell(rows, i, 0), name))
            *table = table_new(schema, rows, i);
    }
    return rows != NULL;
}

gboolean catalog_view_text(Db *db, const char *schema, const char *name, char **text,
                           GError **error)
{
    g_autoptr(GPtrArray) rows = db->dialect.server->read_view(db, schema, name, error);
    *text = rows != NULL && rows->len > 0 ? g_strdup(db_cell(rows, 0, 0)) : NULL;
    return rows != NULL;
}

static void table_index_free(void *data)
{
    g_autofree TableIndex *index = data;
    g_ptr_array_unref(index->columns);
}

GPtrArray *catalog_indexes(Db *db, const Table *table, GError **error)
{
    g_autoptr(GPtrArray) rows = db->dialect.server->list_indexes(db, table, error);
    if (rows == NULL)
        return NULL;
    GPtrArray *indexes = g_ptr_array_new_with_free_func(table_index_free);
    TableIndex *index = NULL;
    for (guint i = 0; i < rows->len; i++) {
        const char *name = g_intern_string(db_cell(rows, i, 0));
        if (index == NULL || index->name != name) {
            index = g_new0(TableIndex, 1);
            *index = (TableIndex){name, db_cell_count(rows, i, 1) != 0,
                                  db_cell_count(rows, i, 2) != 0, g_ptr_array_new()};
            g_ptr_array_add(indexes, index);
        }
        const char *column = db_cell(rows, i, 3); /* NULL for an expression */
        g_ptr_array_add(index->columns, (char *)g_intern_string(column != NULL ? column : ""));
    }
    return indexes;
}

gboolean catalog_mark_unindexed(Db *db, Table *table, GError **error)
{
    if (table->is_view && g_str_has_prefix(table->name, "vw_"))
        return TRUE;
    g_autoptr(GPtrArray) indexes =
        table->is_view ? g_ptr_array_new() : catalog_indexes(db, table, error);
    for (guint i = 0; indexes != NULL && i < table->columns->len; i++) {
        Column *column = &g_array_index(table->columns, Column, i);
        column->unindexed = TRUE;
        for (guint j = 0; j < indexes->len; j++)
            column->unindexed &=
                ((const TableIndex *)indexes->pdata[j])->columns->pdata[0] != column->name;
    }
    return indexes != NULL;
}

gboolean catalog_estimate_rows(Db *db, const char *schema, const char *name, guint64 *rows,
                               GError **error)
{
    *rows = 0;
    const Server *server = db->dialect.server;
    if (server->estimate_rows != NULL && !server->estimate_rows(db, schema, name, rows, error))
        return FALSE;
    g_autofree char *table = sql_format(db->dialect, "%T", schema, name);
    if (*rows == 0)
        return db_count(db, rows, error, "SELECT COUNT(*) FROM %s", table);
    /* Statistics can be a day old, and say ten rows of a table that has since been filled. */
    enum { COUNTED_ROWS = 100000 };
    guint64 counted = 0;
    if (!db_count(db, &counted, error,
                  "SELECT COUNT(*) FROM (SELECT 1 AS hv_one FROM %s LIMIT %u) AS hv_rows", table,
                  COUNTED_ROWS))
        return FALSE;
    *rows = counted < COUNTED_ROWS ? counted : MAX(*rows, counted);
    return TRUE;
}
