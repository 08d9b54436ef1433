/* An account of memory in use, against a limit. Safe to use from any thread. */
#pragma once

#include <glib.h>
#include <stdatomic.h>

typedef struct {
    guint64 limit;
    _Atomic guint64 used;
} Budget;

/* Books `bytes`, or fails with ERROR_MEMORY and books nothing. NULL is a budget without limit. */
gboolean budget_take(Budget *budget, guint64 bytes, GError **error);
void budget_return(Budget *budget, guint64 bytes);

/* What this process could still get: the least of free memory, its control group's limit,
 * and its address-space limit. */
guint64 memory_available(void);
