#include "db/table.h"

#include "base/error.h"
#include "base/names.h"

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
