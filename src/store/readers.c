#include "store/readers.h"

#include "base/names.h"
#include "store/objects.h"
#include "store/refresh.h"

/* Our views that read `name`, directly or through each other. */
static GPtrArray *readers_of(const Store *store, const char *name, GError **error)
{
    g_autoptr(GPtrArray) rows = store_select(store, "hornview_steps", "statement, view_name",
                                             "WHERE phase = 'needs'", error);
    if (rows == NULL)
        return NULL;
    GPtrArray *readers = g_ptr_array_new();
    g_ptr_array_add(readers, (char *)g_intern_string(name));
    for (guint known = 0; known < readers->len; known++) {
        for (guint i = 0; i < rows->len; i++) {
            const char *reader = g_intern_string(db_cell(rows, i, 1));
            if (dialect_same_name(store->db->dialect, db_cell(rows, i, 0), readers->pdata[known]) &&
                !g_ptr_array_find(readers, reader, NULL))
                g_ptr_array_add(readers, (char *)reader);
        }
    }
    g_ptr_array_remove_index(readers, 0);
    return readers;
}

gboolean readers_review(const Store *store, const char *name, ColumnChange change,
                        const GPtrArray *remade, GError **error)
{
    g_autoptr(GPtrArray) readers = readers_of(store, name, error);
    for (guint i = 0; readers != NULL && i < readers->len; i++) {
        const char *reader = readers->pdata[i];
        Form form = FORM_VIEW;
        if (remade != NULL && g_ptr_array_find((GPtrArray *)remade, reader, NULL))
            continue;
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
    return readers != NULL;
}
