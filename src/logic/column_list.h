/* Some columns of one table: a key, or one side of a join. */
#pragma once

#include <glib.h>
#include <string.h>

enum { PROPERTY_COLUMN_LIMIT = 8 };

typedef struct {
    guint line; /* a position in the task's lines, or TARGET_LINE */
    guint count;
    guint columns[PROPERTY_COLUMN_LIMIT];
} ColumnList;

static inline gboolean column_list_has(const ColumnList *list, guint column)
{
    for (guint i = 0; i < list->count; i++) {
        if (list->columns[i] == column)
            return TRUE;
    }
    return FALSE;
}

static inline gboolean column_list_equal(const ColumnList *a, const ColumnList *b)
{
    return a->line == b->line && a->count == b->count &&
           memcmp(a->columns, b->columns, a->count * sizeof *a->columns) == 0;
}
