/* MySQL cannot change views and rows in one transaction. So while a theory is replaced or dropped,
 * its views ask the rows which theory to give, and one commit changes them all. */
#pragma once

#include "store/store.h"

typedef struct {
    const Store *store;
    const char *owner;
    const char *committed;      /* an SQL condition, which holds from the commit on */
    gboolean needs_new_columns; /* even before the commit */
} Switch;

/* Makes one of the owner's views give its recorded definition until the commit, and `rows` from
 * then on. With NULL for `rows` it then gives none, and may be anybody's view or none at all.
 *
 * If the two have different columns, the view is empty on one side of the commit: after it, unless
 * the new columns are needed first. */
gboolean switch_install(const Switch *change, const char *view, const char *rows, GError **error);
