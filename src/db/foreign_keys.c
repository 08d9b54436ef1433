#include "db/foreign_keys.h"

#include "db/server/server.h"

/* Of a server's list_foreign_keys(). */
enum {
    CELL_SCHEMA,
    CELL_TABLE,
    CELL_KEY,
    CELL_PARENT_SCHEMA,
    CELL_PARENT,
    CELL_COLUMN,
    CELL_PARENT_COLUMN,
};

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
    return keys_from(db->dialect.server->list_foreign_keys(db, schema, FALSE, error));
}

gboolean foreign_keys_are_costly(Db *db)
{
    const Server *server = db->dialect.server;
    return server->tables_opened_for_keys != NULL &&
           server->tables_opened_for_keys(db) > FOREIGN_KEYS_TABLE_LIMIT;
}

GPtrArray *foreign_keys_across(Db *db, const char *from, GError **error)
{
    return keys_from(db->dialect.server->list_foreign_keys(db, from, TRUE, error));
}
