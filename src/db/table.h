/* A table or view as the catalog describes it. Strings are interned. */
#pragma once

#include "base/column.h"
#include "db/location.h"

/* The comment that marks a table as made by `hornview load`. */
#define CATALOG_LOADED_MARK "made by hornview load"

typedef struct {
    const char *schema;
    const char *name;
    gboolean is_view;
    gboolean loaded;      /* carries CATALOG_LOADED_MARK */
    GArray *columns;      /* Column; without a key that hornview or the server has added */
    Column generated_key; /* MySQL's my_row_id; its name is NULL if there is none */
} Table;

void table_free(Table *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Table, table_free)

static inline const Column *table_column_at(const Table *table, guint position)
{
    return &g_array_index(table->columns, Column, position);
}

/* The column called `name`. An unknown one is an error that suggests the nearest. */
const Column *table_column(const Table *table, const char *name, GError **error);

/* For a reader that takes `arity` columns by position: drops the invisible ones, unless it takes
 * those too. */
void table_fit_arity(Table *table, guint arity);

/* Gives a table outside the schema `working` the name SCHEMA.TABLE, and SCHEMA_IN_NAME. */
void table_qualify(Table *table, const char *working);
