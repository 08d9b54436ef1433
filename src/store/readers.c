#include "store/readers.h"

#include "base/names.h"
#include "store/refresh.h"

static const char STEPS[] = "hornview_steps";

struct Readers {
    const Store *store;
    GHashTable *direct; /* by folded name: an array of our views that read it */
    GHashTable *remade;
};

Readers *readers_find(const Store *store, const GPtrArray *remade, GError **error)
{
    g_autoptr(GPtrArray) rows =
        store_select(store, STEPS, "statement, view_name", "WHERE phase = 'needs'", error);
    if (rows == NULL)
        return NULL;
    Readers *readers = g_new(Readers, 1);
    *readers =
        (Readers){store, g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref),
                  g_hash_table_new(NULL, NULL)};
    for (guint i = 0; i < rows->len; i++) {
        char *read = (char *)dialect_fold_name(store->db->dialect, db_cell(rows, i, 0));
        if (!g_hash_table_contains(readers->direct, read))
            g_hash_table_insert(readers->direct, read, g_ptr_array_new());
        g_ptr_array_add(g_hash_table_lookup(readers->direct, read),
                        (char *)g_intern_string(db_cell(rows, i, 1)));
    }
    for (guint i = 0; remade != NULL && i < remade->len; i++)
        g_hash_table_add(readers->remade, remade->pdata[i]);
    return readers;
}

void readers_free(Readers *readers)
{
    g_hash_table_unref(readers->direct);
    g_hash_table_unref(readers->remade);
    g_free(readers);
}

/* Our views that read `name`, directly or through each other, less the remade ones. */
static GPtrArray *readers_of(const Readers *readers, const char *name, gboolean through_remade)
{
    GPtrArray *found = g_ptr_array_new();
    g_autoptr(GPtrArray) queue = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_ptr_array_add(queue, (char *)g_intern_string(name));
    g_hash_table_add(seen, queue->pdata[0]);
    for (guint known = 0; known < queue->len; known++) {
        const GPtrArray *direct = g_hash_table_lookup(
            readers->direct, dialect_fold_name(readers->store->db->dialect, queue->pdata[known]));
        for (guint i = 0; direct != NULL && i < direct->len; i++) {
            const gboolean remade = g_hash_table_contains(readers->remade, direct->pdata[i]);
            if ((remade && !through_remade) || !g_hash_table_add(seen, direct->pdata[i]))
                continue;
            g_ptr_array_add(queue, direct->pdata[i]);
            if (!remade)
                g_ptr_array_add(found, direct->pdata[i]);
        }
    }
    return found;
}

gboolean readers_warn(const Readers *readers, const char *name, ColumnChange change, GError **error)
{
    const Store *store = readers->store;
    /* What lies beyond a remade view is out of date when that view has its turn. */
    g_autoptr(GPtrArray) views = readers_of(readers, name, change != COLUMNS_SAME);
    for (guint i = 0; i < views->len; i++) {
        const char *reader = views->pdata[i];
        Form form = FORM_VIEW;
        if (!refresh_form(store, reader, &form, error))
            return FALSE;
        if (change == COLUMNS_RENAMED || (change == COLUMNS_RETYPED && form != FORM_VIEW))
            note(store->notes, NOTE_WARNING,
                 "%s was made for the old columns of %s, and %s; load its rules or learn it again",
                 reader, name,
                 change == COLUMNS_RENAMED ? "no longer fits them"
                                           : "would cut the new values down to those");
        else if (form == FORM_FIXPOINT_TABLE)
            note(store->notes, NOTE_WARNING, "%s is out of date until 'hornview refresh %s'",
                 reader, reader);
    }
    return TRUE;
}

gboolean readers_review(const Store *store, const char *name, ColumnChange change,
                        const GPtrArray *remade, GError **error)
{
    g_autoptr(Readers) readers = readers_find(store, remade, error);
    return readers != NULL && readers_warn(readers, name, change, error);
}

gboolean readers_check_none(const Store *store, const char *view, GPtrArray *group, GError **error)
{
    g_autofree char *named = sql_names(store->db->dialect, "statement", view);
    g_autofree char *needing =
        g_strdup_printf("WHERE phase = 'needs' AND %s ORDER BY view_name", named);
    g_autoptr(GPtrArray) readers = store_select(store, STEPS, "view_name", needing, error);
    for (guint i = 0; readers != NULL && i < readers->len; i++) {
        if (!g_ptr_array_find(group, g_intern_string(db_cell(readers, i, 0)), NULL))
            return fail(error, ERROR_INPUT, "%s needs %s; drop that first", db_cell(readers, i, 0),
                        view);
    }
    return readers != NULL;
}
