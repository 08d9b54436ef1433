/* Inserts rows many to a statement. */
#pragma once

#include "base/column.h"
#include "db/query.h"

typedef struct {
    Db *db;
    const Column *columns;
    guint n_columns;
    Sql sql;
    gsize prefix_length; /* of "INSERT INTO ... VALUES " */
} Batch;

/* `table` is SQL text. `columns` must outlive the batch. */
Batch batch_new(Db *db, const char *table, const Column *columns, guint n_columns);
void batch_clear(Batch *batch);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Batch, batch_clear)

/* Adds a row of constants, and sends the batch when it is full. */
gboolean batch_add(Batch *batch, const char *const *values, GError **error);

/* Sends what is left. */
gboolean batch_flush(Batch *batch, GError **error);
