#include "load/review.h"

#include "db/capability.h"
#include "store/objects.h"
#include "store/readers.h"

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

gboolean load_review(const LoadPlan *plan, const GPtrArray *remade, GError **error)
{
    const Store *store = plan->store;
    g_autoptr(Readers) readers = readers_find(store, remade, error);
    if (readers == NULL)
        return FALSE;
    for (guint i = 0; i < plan->destinations->len; i++) {
        const Destination *destination = plan->destinations->pdata[i];
        const char *view = load_view_name(destination->predicate, destination->arity);
        const char *owner = NULL;
        if (destination->existing != NULL) {
            ColumnChange change = change_of(destination, plan->settings->append);
            if (change == COLUMNS_RETYPED &&
                !dialect_has(store->db->dialect, CAPABILITY_SIZED_COLUMNS))
                change = COLUMNS_SAME;
            if (!readers_warn(readers, destination->existing->name, change, error))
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
        if (!readers_warn(readers, remade->pdata[i], COLUMNS_SAME, error))
            return FALSE;
    }
    return TRUE;
}
