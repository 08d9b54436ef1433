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

/* What a change can have done to the columns. */
typedef enum { COLUMNS_SAME, COLUMNS_RETYPED, COLUMNS_RENAMED } ColumnChange;

static gboolean review(const Store *store, const char *name, ColumnChange change,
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

gboolean readers_warn_of_columns(const Store *store, const char *name, GError **error)
{
    return review(store, name, COLUMNS_RENAMED, NULL, error);
}

static ColumnChange change_of(const Destination *destination, gboolean appending)
{
    const Table *before = destination->existing;
    ColumnChange change =
        appending || before->columns->len == destination->arity ? COLUMNS_SAME : COLUMNS_RENAMED;
    for (guint i = 0; i < destination->arity && change != COLUMNS_RENAMED; i++) {
        const Column *now = table_column_at(destination->table, i);
        const Column *old =
            appending ? table_column(before, now->name, NULL) : table_column_at(before, i);
        if (old->name != now->name || column_kind(old) != column_kind(now))
            change = COLUMNS_RENAMED;
        else if (old->type != now->type ||
                 (old->width != 0 && (now->width == 0 || now->width > old->width)) ||
                 now->scale > old->scale)
            change = COLUMNS_RETYPED;
    }
    return change;
}

gboolean readers_review_load(const LoadPlan *plan, const GPtrArray *remade, GError **error)
{
    const Store *store = plan->store;
    for (guint i = 0; i < plan->destinations->len; i++) {
        const Destination *destination = plan->destinations->pdata[i];
        const char *view = name_make("vw_%s_%uArgs", destination->predicate, destination->arity);
        const char *owner = NULL;
        if (destination->existing != NULL) {
            ColumnChange change = change_of(destination, plan->settings->append);
            if (change == COLUMNS_RETYPED && store->db->dialect.flavor == FLAVOR_SQLITE)
                change = COLUMNS_SAME; /* its columns have no widths */
            if (!review(store, destination->existing->name, change, remade, error))
                return FALSE;
        } else if (plan->settings->as == NULL &&
                   !g_ptr_array_find((GPtrArray *)remade, view, NULL)) {
            if (!store_owner(store, view, &owner, error))
                return FALSE;
            if (owner != NULL)
                note(store->notes, NOTE_WARNING,
                     "%s will hold these facts only once its rules are loaded again", view);
        }
    }
    for (guint i = 0; i < remade->len; i++) {
        if (!review(store, remade->pdata[i], COLUMNS_SAME, remade, error))
            return FALSE;
    }
    return TRUE;
}
