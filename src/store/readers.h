/* The views of ours that read a table or view which changes or goes. */
#pragma once

#include "store/store.h"

/* What a change can have done to the columns. */
typedef enum { COLUMNS_SAME, COLUMNS_RETYPED, COLUMNS_RENAMED } ColumnChange;

/* Warns of each view that reads `name`, and that the change has left unfit or out of date. The
 * views in `remade`, which may be NULL, are passed over. */
gboolean readers_review(const Store *store, const char *name, ColumnChange change,
                        const GPtrArray *remade, GError **error);

/* The same for many names, with one reading of which view reads what. */
typedef struct Readers Readers;

Readers *readers_find(const Store *store, const GPtrArray *remade, GError **error);
void readers_free(Readers *readers);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Readers, readers_free)

gboolean readers_warn(const Readers *readers, const char *name, ColumnChange change,
                      GError **error);

/* Fails if a view of ours reads `view`, and is not among the interned names in `group`. */
gboolean readers_check_none(const Store *store, const char *view, GPtrArray *group, GError **error);
