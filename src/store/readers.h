/* Warnings for the views of ours that read a table or view which has changed. */
#pragma once

#include "store/store.h"

/* What a change can have done to the columns. */
typedef enum { COLUMNS_SAME, COLUMNS_RETYPED, COLUMNS_RENAMED } ColumnChange;

/* Warns of each view that reads `name`, and that the change has left unfit or out of date. The
 * views in `remade`, which may be NULL, are passed over. */
gboolean readers_review(const Store *store, const char *name, ColumnChange change,
                        const GPtrArray *remade, GError **error);
