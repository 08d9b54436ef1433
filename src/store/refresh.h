/* The stored steps that keep a view current, and the refresh that runs them. */
#pragma once

#include <jansson.h>

#include "db/script.h"
#include "store/store.h"

typedef enum {
    FORM_VIEW,
    FORM_RECURSIVE_VIEW,
    FORM_FIXPOINT_TABLE, /* the view reads a table, which a refresh fills */
} Form;

const char *form_name(Form form);

/* The DDL that refresh_save() needs first. On MySQL, steps that fill a table bring sql/refresh.sql.
 */
gboolean refresh_prepare(const Store *store, const Script *script, GError **error);

/* Replaces the view's steps. */
gboolean refresh_save(const Store *store, const char *view, const Script *script, GError **error);

/* Makes the script's tables if they are missing, and fills them. */
gboolean refresh_fill(const Store *store, const Script *script, GError **error);

/* Refreshes the views that `view` needs, and then `view`. Adds an object to `report` for each that
 * is recursive. A recursive view that has grown too deep is put on a table. It fails, and changes
 * no row, if a column has outgrown one of these views. */
gboolean refresh_view(const Store *store, const char *view, json_t *report, GError **error);

/* Whether `view` needs `other`, directly or through further views. */
gboolean refresh_depends(const Store *store, const char *view, const char *other, gboolean *depends,
                         GError **error);

Form refresh_form_of(const Script *script);

/* How a view is kept current. One that is not ours counts as a plain view. */
gboolean refresh_form(const Store *store, const char *view, Form *form, GError **error);

/* The views of all the predicates that are defined together with `view`'s, itself included. */
GPtrArray *refresh_group(const Store *store, const char *view, GError **error);
