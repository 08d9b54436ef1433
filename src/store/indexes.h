/* Indexes on join columns. */
#pragma once

#include "db/catalog.h"
#include "logic/task.h"
#include "store/store.h"

/* Indexes and analyses the Tables that `load` has just filled. Each gets one index on its first
 * columns together, and one on each of the others. */
gboolean indexes_add_to_loaded(Db *db, const GPtrArray *tables, GError **error);

typedef enum {
    INDEX_NONE,   /* only give advice */
    INDEX_LOADED, /* the tables that `load` made */
    INDEX_ALL,
} IndexScope;

/* Finds the task's join columns that no index starts with. Indexes them within `scope`, and prints
 * the CREATE INDEX statement for the rest. Adds to `tuning` what session_tune() should do. */
gboolean indexes_provide(Db *db, const Task *task, IndexScope scope, const Notes *notes,
                         guint *tuning, GError **error);
