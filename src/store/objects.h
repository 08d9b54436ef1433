/* The register of the views and tables that hornview has made in a store. Nothing is replaced or
 * dropped unless the register says that it is ours, and it is still as we left it. */
#pragma once

#include "store/store.h"

/* Sets `owner` to the view that an object of ours belongs to, or to NULL. */
gboolean store_owner(const Store *store, const char *name, const char **owner, GError **error);

/* The set of all the views that own something. Their names are interned. */
GHashTable *store_owners(const Store *store, GError **error);

/* The interned names of the owner's views, other than itself. */
GPtrArray *store_views_of(const Store *store, const char *owner, GError **error);

/* Fails if `name` is taken by an object that does not belong to `owner`. */
gboolean store_check_name(const Store *store, const char *name, const char *owner, GError **error);

/* Checks the name, and registers it. This comes before the object is made, so a run that is killed
 * leaves nothing that the next cannot clear. */
gboolean store_claim(const Store *store, const char *name, const char *owner, GError **error);

/* Makes or replaces a view that has been claimed. */
gboolean store_view(const Store *store, const char *name, const char *rows, GError **error);

/* Drops and forgets an object. One that somebody has replaced is only forgotten, with a warning. */
gboolean store_drop(const Store *store, const char *name, GError **error);

/* The same for all the owner's objects, except those named in `kept`, which may be NULL. */
gboolean store_release(const Store *store, const char *owner, const GPtrArray *kept,
                       GError **error);

/* Records a view's text as the server has it now, after we have changed it. */
gboolean store_seal(const Store *store, const char *name, GError **error);

/* Whether a command has claimed the view, and has not come to seal it. */
gboolean store_is_unsealed(const Store *store, const char *name, gboolean *unsealed,
                           GError **error);

/* Sets `rows` to the query that was last recorded for a view, or to NULL. The caller frees it. */
gboolean store_definition(const Store *store, const char *name, char **rows, GError **error);
gboolean store_record_definition(const Store *store, const char *name, const char *rows,
                                 GError **error);
gboolean store_forget_definitions(const Store *store, const char *owner, GError **error);
