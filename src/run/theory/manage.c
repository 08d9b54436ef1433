/* `list`, `drop` and `refresh`: the commands on what has been published. */
#include "base/names.h"
#include "run/run.h"
#include "run/workspace.h"
#include "store/definition.h"
#include "store/history.h"
#include "store/objects.h"
#include "store/readers.h"
#include "store/refresh.h"

json_t *run_list(const Settings *settings, char *const *none G_GNUC_UNUSED, const Notes *notes,
                 GError **error)
{
    g_autoptr(Workspace) workspace = workspace_open(settings, FALSE, notes, error);
    json_t *theories = workspace != NULL ? history_published(&workspace->store, NULL, error) : NULL;
    return theories != NULL ? json_pack("{si so}", "format", FORMAT_VERSION, "theories", theories)
                            : NULL;
}

/* The view that `name` stands for: a theory's, a view's own name, or a background predicate's. */
static const char *find_view(const Store *store, const char *name, GError **error)
{
    g_autoptr(GHashTable) owners = store_owners(store, error);
    if (owners == NULL || !history_check_version(store, error))
        return NULL;
    g_autoptr(GPtrArray) views = g_ptr_array_new();
    g_autoptr(GPtrArray) predicates = g_ptr_array_new();
    GHashTableIter owner;
    g_hash_table_iter_init(&owner, owners);
    for (void *view = NULL; g_hash_table_iter_next(&owner, &view, NULL);) {
        g_ptr_array_add(views, view);
        if (dialect_same_name(store->db->dialect, name_predicate(view), name))
            g_ptr_array_add(predicates, view);
    }
    g_ptr_array_sort(views, name_compare);
    const char *const choices[] = {name_make("vw_%s", name), g_intern_string(name)};
    for (gsize i = 0; i < G_N_ELEMENTS(choices); i++) {
        for (guint j = 0; j < views->len; j++) {
            if (dialect_same_name(store->db->dialect, views->pdata[j], choices[i]))
                return views->pdata[j];
        }
    }
    if (predicates->len == 1)
        return predicates->pdata[0];
    fail(error, ERROR_INPUT,
         predicates->len == 0 ? "hornview made no theory or view called '%s'"
                              : "several views have the predicate '%s'; name one",
         name);
    name_suggest(error, views, choices[0]);
    return NULL;
}

/* Predicates that are defined by each other go together. */
static gboolean drop(const Store *store, const char *view, GError **error)
{
    g_autoptr(GPtrArray) group = refresh_group(store, view, error);
    for (guint i = 0; group != NULL && i < group->len; i++) {
        if (!readers_check_none(store, group->pdata[i], group, error))
            return FALSE;
        if (group->pdata[i] != view)
            note(store->notes, NOTE_INFO, "%s is defined together with it, and goes too",
                 (const char *)group->pdata[i]);
    }
    /* The rows go first: until the views are gone too, the register still knows them. */
    return group != NULL && history_forget(store, view, error) &&
           definition_drop(store, group, error);
}

json_t *run_drop(const Settings *settings, char *const *name, const Notes *notes, GError **error)
{
    g_autoptr(Workspace) workspace = workspace_open(settings, FALSE, notes, error);
    const Store *store = workspace != NULL ? &workspace->store : NULL;
    const char *view = store != NULL ? find_view(store, name[0], error) : NULL;
    if (view == NULL || !store_check_writable(store, error) ||
        !store_lock_name(store, view, error) || !store_begin(store, error) ||
        !store_end(store, drop(store, view, error), error))
        return NULL;
    return json_pack("{si ss}", "format", FORMAT_VERSION, "dropped", view);
}

json_t *run_refresh(const Settings *settings, char *const *name, const Notes *notes, GError **error)
{
    g_autoptr(Workspace) workspace = workspace_open(settings, FALSE, notes, error);
    const Store *store = workspace != NULL ? &workspace->store : NULL;
    const char *view = store != NULL ? find_view(store, name[0], error) : NULL;
    json_auto_t *refreshed = json_array();
    if (view == NULL || !store_begin(store, error) ||
        !store_end(store, refresh_view(store, view, refreshed, error), error))
        return NULL;
    return json_pack("{si ss sO}", "format", FORMAT_VERSION, "view", view, "recursive", refreshed);
}
