/* Some columns of one table: a key, or one side of a join. */
#pragma once

#include <glib.h>
#include <string.h>

#include "logic/task.h"

enum { TASK_LINE_LIMIT = 1000 };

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
