#include "db/foreign_keys.h"

/* The queries give a row for each column of a key, in order. */
enum {
    CELL_SCHEMA,
    CELL_TABLE,
    CELL_KEY,
    CELL_PARENT_SCHEMA,
    CELL_PARENT,
    CELL_COLUMN,
    CELL_PARENT_COLUMN,
};

static GPtrArray *list_mysql(Db *db, const char *condition, GError **error)
{
    return db_rows(db, error,
                   "SELECT table_schema, table_name, constraint_name, referenced_table_schema,"
                   " referenced_table_name, column_name, referenced_column_name"
                   " FROM information_schema.key_column_usage WHERE %s"
                   " ORDER BY table_schema, table_name, constraint_name, ordinal_position",
                   condition);
}

static GPtrArray *list_postgresql(Db *db, const char *condition, GError **error)
{
    return db_rows(db, error,
                   "SELECT n.nspname, t.relname, c.conname, m.nspname, p.relname, a.attname,"
                   " b.attname FROM pg_constraint c"
                   " JOIN pg_class t ON t.oid = c.conrelid JOIN pg_class p ON p.oid = c.confrelid"
                   " JOIN pg_namespace n ON n.oid = t.relnamespace"
                   " JOIN pg_namespace m ON m.oid = p.relnamespace"
                   " CROSS JOIN unnest(c.conkey, c.confkey) WITH ORDINALITY k (own, other, place)"
                   " JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum = k.own"
                   " JOIN pg_attribute b ON b.attrelid = p.oid AND b.attnum = k.other"
                   " WHERE c.contype = 'f' AND %s ORDER BY 1, 2, 3, k.place",
                   condition);
}

static GPtrArray *list_sqlite(Db *db, GError **error)
{
    return db_rows(db, error,
                   "SELECT NULL, m.name, k.id, NULL, k.\"table\", k.\"from\", k.\"to\""
                   " FROM sqlite_master m, pragma_foreign_key_list(m.name) k"
                   " WHERE m.type = 'table' ORDER BY m.name, k.id, k.seq");
}

static void foreign_key_free(void *data)
{
    g_autofree ForeignKey *key = data;
    g_ptr_array_unref(key->columns);
    g_ptr_array_unref(key->parent_columns);
}

static gboolean starts_a_key(const GPtrArray *rows, guint row)
{
    gboolean starts = row == 0;
    for (guint cell = CELL_SCHEMA; !starts && cell <= CELL_KEY; cell++)
        starts = g_strcmp0(db_cell(rows, row, cell), db_cell(rows, row - 1, cell)) != 0;
    return starts;
}

/* Frees the rows, which may be NULL. */
static GPtrArray *keys_from(GPtrArray *listed)
{
    g_autoptr(GPtrArray) rows = listed;
    if (rows == NULL)
        return NULL;
    GPtrArray *keys = g_ptr_array_new_with_free_func(foreign_key_free);
    for (guint i = 0; i < rows->len; i++) {
        if (starts_a_key(rows, i)) {
            const ForeignKey key = {
                location_of(db_cell(rows, i, CELL_SCHEMA), db_cell(rows, i, CELL_TABLE)),
                location_of(db_cell(rows, i, CELL_PARENT_SCHEMA), db_cell(rows, i, CELL_PARENT)),
                g_ptr_array_new(), g_ptr_array_new()};
            g_ptr_array_add(keys, g_memdup2(&key, sizeof key));
        }
        const ForeignKey *key = keys->pdata[keys->len - 1];
        g_ptr_array_add(key->columns, (char *)g_intern_string(db_cell(rows, i, CELL_COLUMN)));
        g_ptr_array_add(key->parent_columns,
                        (char *)g_intern_string(db_cell(rows, i, CELL_PARENT_COLUMN)));
    }
    return keys;
}

GPtrArray *foreign_keys_within(Db *db, const char *schema, GError **error)
{
    if (db->dialect.flavor == FLAVOR_SQLITE)
        return keys_from(list_sqlite(db, error));
    const gboolean mysql = dialect_is_mysql(db->dialect);
    g_autofree char *condition =
        sql_format(db->dialect,
                   mysql ? "table_schema = %L AND BINARY referenced_table_schema = table_schema"
                         : "n.nspname = %L AND m.oid = n.oid",
                   schema);
    return keys_from((mysql ? list_mysql : list_postgresql)(db, condition, error));
}

gboolean foreign_keys_are_costly(Db *db)
{
    /* Before MySQL 8, and on MariaDB, each table is opened for its keys, but not for its name. */
    guint64 n_tables = 0;
    return (db->dialect.flavor == FLAVOR_MARIADB ||
            (db->dialect.flavor == FLAVOR_MYSQL && db->dialect.version < 80000)) &&
           db_count(db, &n_tables, NULL, "SELECT COUNT(*) FROM information_schema.tables") &&
           n_tables > FOREIGN_KEYS_TABLE_LIMIT;
}

GPtrArray *foreign_keys_across(Db *db, const char *from, GError **error)
{
    const gboolean mysql = dialect_is_mysql(db->dialect);
    g_auto(Sql) condition = sql_new(db->dialect);
    if (from != NULL)
        sql_add(&condition, mysql ? "table_schema = %L AND " : "n.nspname = %L AND ", from);
    if (mysql)
        sql_add(&condition, "table_schema NOT IN ('mysql', 'sys', 'performance_schema',"
                            " 'information_schema')"
                            " AND BINARY referenced_table_schema <> table_schema");
    else
        sql_add(&condition,
                "m.oid <> n.oid AND NOT EXISTS (SELECT 1 FROM pg_inherits, pg_constraint o"
                " WHERE (inhrelid = t.oid AND o.conrelid = inhparent AND o.confrelid = p.oid)"
                " OR (inhrelid = p.oid AND o.confrelid = inhparent AND o.conrelid = t.oid))");
    return keys_from((mysql ? list_mysql : list_postgresql)(db, condition.text->str, error));
}
