/* The memory engine's copy of the background, with indexes made on demand. */
#pragma once

#include <pthread.h>

#include "cover/engine.h"

typedef struct {
    const Relation *relation;
    CodedTable *rows;
    GPtrArray *indexes;
    guint64 index_bytes;
} MemoryTable;

typedef struct {
    Cover *cover;
    Budget budget;
    GPtrArray *tables;
    GHashTable *keys;     /* of the constants that the server has been asked about */
    pthread_mutex_t lock; /* guards the indexes and `keys` */
} Tables;

/* Estimates what the task's relations will take and, if that fits the budget, reads them. */
gboolean tables_read(Tables *tables, Cover *cover, GError **error);
void tables_clear(Tables *tables);

/* The table of a relation; an empty one is made for a relation that has none. Not while threads
 * run, unless it exists. */
MemoryTable *tables_get(Tables *tables, const Relation *relation);

/* Forgets a table's indexes, after its rows have changed. */
void tables_changed(Tables *tables, MemoryTable *table);

/* Both are safe to call from any thread. */
const CodedIndex *tables_index(Tables *tables, MemoryTable *table, const guint *columns,
                               guint n_columns, GError **error);
/* The canonical key of a constant. It lasts until tables_clear(). */
const char *tables_key(Tables *tables, const Column *column, const char *constant, GError **error);
