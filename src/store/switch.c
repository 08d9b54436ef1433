#include "store/switch.h"

#include "store/objects.h"

/* A view that is broken, or no longer ours, stays as it is. */
static void fade_out(const Switch *change, const char *view, const char *old_only)
{
    g_autoptr(GError) ignored = NULL;
    if (store_claim(change->store, view, change->owner, &ignored))
        store_view(change->store, view, old_only, &ignored);
}

gboolean switch_install(const Switch *change, const char *view, const char *rows, GError **error)
{
    const Store *store = change->store;
    const char *owner = NULL;
    g_autofree char *old = NULL;
    if (!store_owner(store, view, &owner, error) || !store_definition(store, view, &old, error))
        return FALSE;
    if (owner != change->owner)
        return TRUE;
    g_autofree char *new_only =
        rows != NULL
            ? g_strdup_printf("SELECT * FROM (%s) AS hv_new WHERE %s", rows, change->committed)
            : NULL;
    /* Without a definition, the view is at most what a killed run has left. */
    if (old == NULL)
        return rows != NULL ? store_view(store, view, new_only, error)
                            : store_drop(store, view, error);
    g_autofree char *old_only =
        g_strdup_printf("SELECT * FROM (%s) AS hv_old WHERE NOT %s", old, change->committed);
    if (rows == NULL) {
        fade_out(change, view, old_only);
        return TRUE;
    }
    g_autofree char *either = g_strconcat(new_only, "\nUNION ALL\n", old_only, NULL);
    g_autoptr(GError) misfit = NULL;
    g_autoptr(GError) broken = NULL;
    return store_view(store, view, either, &misfit) ||
           (!change->needs_new_columns && store_view(store, view, old_only, &broken)) ||
           store_view(store, view, new_only, error);
}
