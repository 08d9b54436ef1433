#include "db/catalog.h"

#include <string.h>

#include "base/error.h"
#include "base/names.h"
#include "db/capability.h"
#include "db/server/catalog_columns.h"

void table_free(Table *table)
{
    if (table != NULL)
        g_array_unref(table->columns);
    g_free(table);
}

const Column *table_column(const Table *table, const char *name, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < table->columns->len; i++)
        g_ptr_array_add(names, (char *)table_column_at(table, i)->name);
    const int found = name_find(names, name);
    if (found >= 0)
        return table_column_at(table, (guint)found);
    if (g_strcmp0(table->generated_key.name, name) == 0)
        return &table->generated_key;
    fail(error, ERROR_INPUT, "unknown column '%s' in %s", name, table->name);
    name_suggest(error, names, name);
    return NULL;
}

void table_fit_arity(Table *table, guint arity)
{
    for (guint i = table->columns->len == arity ? 0 : table->columns->len; i-- > 0;) {
        if (table_column_at(table, i)->invisible)
            g_array_remove_index(table->columns, i);
    }
}

void table_qualify(Table *table, const char *working)
{
    const Location location = location_of(table->schema, table->name);
    table->name = location_name(location, working);
    table->schema = location.schema == working ? working : g_intern_static_string(SCHEMA_IN_NAME);
}

static GPtrArray *first_cells(const GPtrArray *rows)
{
    GPtrArray *names = g_ptr_array_new();
    for (guint i = 0; i < rows->len; i++)
        g_ptr_array_add(names, (char *)g_intern_string(db_cell(rows, i, 0)));
    return names;
}

/* MySQL's catalog hides what the user may not use. Tells whether `probe` is refused for that. */
static gboolean is_forbidden(Db *db, const char *probe, GError **error)
{
    g_autoptr(GError) cause = NULL;
    if (!dialect_is_mysql(db->dialect) || db_stream(db, probe, NULL, NULL, &cause) ||
        !error_is(cause, ERROR_ACCESS))
        return FALSE;
    error_pass(error, &cause);
    return TRUE;
}

const char *catalog_schema(Db *db, const char *name, GError **error)
{
    const gboolean mysql = dialect_is_mysql(db->dialect);
    g_autoptr(GPtrArray) rows =
        db_rows(db, error,
                mysql ? "SELECT schema_name FROM information_schema.schemata"
                      : "SELECT nspname FROM pg_namespace");
    if (rows == NULL)
        return NULL;
    g_autoptr(GPtrArray) names = first_cells(rows);
    const int found = name_find(names, name);
    if (found >= 0)
        return names->pdata[found];
    g_autofree char *probe = sql_format(db->dialect, "SHOW TABLES FROM %I", name);
    if (!is_forbidden(db, probe, error)) {
        fail(error, ERROR_INPUT, "unknown %s '%s'", mysql ? "database" : "schema", name);
        name_suggest(error, names, name);
    }
    return NULL;
}

/* Rows of: name, whether it is a view, whether it carries the mark. Unless `only` is NULL, tables
 * of other names may be left out. */
static GPtrArray *list_tables(Db *db, const char *schema, const char *only, GError **error)
{
    const gboolean mysql = dialect_is_mysql(db->dialect);
    const gboolean postgresql = db->dialect.flavor == FLAVOR_POSTGRESQL;
    const char *column = postgresql ? "relname" : "name COLLATE NOCASE";
    g_autofree char *named = sql_format(db->dialect, only != NULL ? "%s = %L AND " : "",
                                        mysql ? "table_name" : column, only);
    if (mysql)
        return db_rows(db, error,
                       "SELECT table_name, table_type LIKE '%%VIEW', table_comment = %L"
                       " FROM information_schema.tables WHERE %stable_schema = %L",
                       CATALOG_LOADED_MARK, named, schema);
    if (postgresql)
        return db_rows(db, error,
                       "SELECT relname, CAST(relkind = 'v' AS int),"
                       " CAST(obj_description(c.oid, 'pg_class') = %L AS int)"
                       " FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace"
                       " WHERE %snspname = %L AND relkind IN ('r', 'p', 'v', 'm', 'f')",
                       CATALOG_LOADED_MARK, named, schema);
    return db_rows(db, error,
                   "SELECT name, type = 'view', instr(sql, %L) > 0 FROM sqlite_master"
                   " WHERE %stype IN ('table', 'view') AND substr(name, 1, 7) <> 'sqlite_'",
                   "/* " CATALOG_LOADED_MARK " */", named);
}

GPtrArray *catalog_names(Db *db, const char *schema, GError **error)
{
    g_autoptr(GPtrArray) rows = list_tables(db, schema, NULL, error);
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
    g_autoptr(GPtrArray) rows = list_tables(db, schema, NULL, error);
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
    return catalog_read_columns(db, table, error);
}

/* Listing a schema opens all its tables, so that is done only for a name that is not exact. */
static GPtrArray *list_tables_like(Db *db, const char *schema, const char *name, GError **error)
{
    g_autoptr(GPtrArray) rows = list_tables(db, schema, name, NULL);
    if (rows != NULL && rows->len == 1 && strcmp(db_cell(rows, 0, 0), name) == 0)
        return g_steal_pointer(&rows);
    return list_tables(db, schema, NULL, error);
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
        return catalog_read_columns(db, table, error) ? g_steal_pointer(&table) : NULL;
    }
    g_autofree char *probe = sql_format(db->dialect, "SELECT 1 FROM %T LIMIT 0", schema, name);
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

/* SQLite's catalog has no index, but the pragma finds a name by hashing. */
static gboolean sqlite_has(Db *db, const char *name, gboolean *exists)
{
    g_autoptr(GPtrArray) rows =
        db_rows(db, NULL, "SELECT 1 FROM pragma_table_info(%L, 'main') LIMIT 1", name);
    *exists = rows != NULL && rows->len > 0;
    return rows != NULL;
}

/* Rows of list_tables() that include whatever the server takes `name` for. A load asks this for
 * each of its objects, so the whole schema is listed only if there is no other way. */
static GPtrArray *list_candidates(Db *db, const char *schema, const char *name, GError **error)
{
    const gboolean sqlite = db->dialect.flavor == FLAVOR_SQLITE;
    gboolean exists = TRUE;
    if (sqlite && sqlite_has(db, name, &exists) && !exists)
        return g_ptr_array_new();
    /* MySQL may refuse to compare a name that no table could have. */
    const gboolean findable = sqlite || (!db->dialect.folds_names && g_str_is_ascii(name));
    return list_tables(db, schema, findable ? name : NULL, error);
}

gboolean catalog_has(Db *db, const char *schema, const char *name, gboolean *exists, GError **error)
{
    if (db->dialect.flavor == FLAVOR_SQLITE && sqlite_has(db, name, exists))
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
    g_autoptr(GPtrArray) rows = NULL;
    if (db->dialect.flavor == FLAVOR_SQLITE)
        rows = db_rows(db, error,
                       "SELECT sql FROM sqlite_master WHERE type = 'view' AND name = %L"
                       " ORDER BY rowid DESC LIMIT 1", /* it is usually among the newest */
                       name);
    else if (dialect_is_mysql(db->dialect))
        rows = db_rows(db, error,
                       "SELECT view_definition FROM information_schema.views WHERE table_schema = "
                       "%L AND table_name = %L",
                       schema, name);
    else /* PostgreSQL leaves out the schemas on the search path. */
        rows = db_rows(
            db, error,
            "SELECT regexp_replace(pg_get_viewdef(c.oid), '(\"([^\"]|\"\")*\"|\\w+)\\.', '', 'g') "
            "FROM pg_class c"
            " JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = %L AND relname = %L",
            schema, name);
    *text = rows != NULL && rows->len > 0 ? g_strdup(db_cell(rows, 0, 0)) : NULL;
    return rows != NULL;
}

/* Rows of: index, whether it is unique, whether it is the primary key, column; in key order. */
static GPtrArray *list_index_columns(Db *db, const Table *table, GError **error)
{
    const Location location = location_of(table->schema, table->name);
    if (dialect_is_mysql(db->dialect))
        return db_rows(db, error,
                       "SELECT index_name, non_unique = 0, index_name = 'PRIMARY', column_name"
                       " FROM information_schema.statistics"
                       " WHERE table_schema = %L AND table_name = %L"
                       " AND index_type NOT IN ('FULLTEXT', 'SPATIAL')"
                       " /*!80000 AND (is_visible = 'YES' OR non_unique = 0) */"
                       " ORDER BY index_name, seq_in_index",
                       location.schema, location.table);
    if (db->dialect.flavor == FLAVOR_SQLITE) /* an INTEGER PRIMARY KEY is in no index list */
        return db_rows(db, error,
                       "SELECT * FROM (SELECT 'PRIMARY', 1, 1, name, pk FROM pragma_table_info(%L)"
                       " WHERE pk > 0 UNION ALL SELECT l.name, l.\"unique\", 0, i.name, i.seqno"
                       " FROM pragma_index_list(%L) l, pragma_index_info(l.name) i"
                       " WHERE l.origin <> 'pk' AND NOT l.partial) ORDER BY 1, 5",
                       table->name, table->name);
    g_autofree char *name = sql_format(db->dialect, "%T", table->schema, table->name);
    return db_rows(db, error,
                   "SELECT c.relname, CAST(indisunique AS int), CAST(indisprimary AS int), attname"
                   " FROM pg_index i JOIN pg_class c ON c.oid = indexrelid"
                   " CROSS JOIN unnest(indkey) WITH ORDINALITY k (number, place)"
                   " LEFT JOIN pg_attribute ON attrelid = indrelid AND attnum = k.number"
                   " WHERE indrelid = CAST(%L AS regclass) AND indpred IS NULL"
                   " AND k.place <= indnkeyatts ORDER BY c.relname, k.place",
                   name);
}

static void table_index_free(void *data)
{
    g_autofree TableIndex *index = data;
    g_ptr_array_unref(index->columns);
}

GPtrArray *catalog_indexes(Db *db, const Table *table, GError **error)
{
    g_autoptr(GPtrArray) rows = list_index_columns(db, table, error);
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
    const Location location = location_of(schema, name);
    g_autofree char *table = sql_format(db->dialect, "%T", schema, name);
    if (dialect_is_mysql(db->dialect) &&
        !db_count(db, rows, error,
                  "SELECT table_rows FROM information_schema.tables"
                  " WHERE table_schema = %L AND table_name = %L",
                  location.schema, location.table))
        return FALSE;
    if (db->dialect.flavor == FLAVOR_POSTGRESQL &&
        !db_count(db, rows, error,
                  "SELECT CAST(reltuples AS bigint) FROM pg_class WHERE oid = CAST(%L AS regclass)",
                  table))
        return FALSE;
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
