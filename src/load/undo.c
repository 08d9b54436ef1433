#include "load/undo.h"

#include "db/capability.h"
#include "store/definition.h"

ViewChanges view_changes_new(void)
{
    return (ViewChanges){g_ptr_array_new(), g_ptr_array_new()};
}

void view_changes_clear(ViewChanges *changes)
{
    g_ptr_array_unref(changes->added);
    g_ptr_array_unref(changes->replaced);
}

static void add_names(GString *list, const GPtrArray *names)
{
    for (guint i = 0; i < names->len; i++)
        g_string_append_printf(list, " %s", (const char *)names->pdata[i]);
}

gboolean load_undo(const LoadPlan *plan, const ViewChanges *changes, GError **error)
{
    const Store *store = plan->store;
    if (dialect_has(store->db->dialect, CAPABILITY_TRANSACTIONAL_DDL))
        return FALSE;
    g_autoptr(GString) kept = g_string_new(NULL);
    g_autoptr(GError) obstacle = NULL;
    db_shield(store->db, TRUE);
    const gboolean undone =
        changes->replaced->len == 0 && definition_drop(store, changes->added, &obstacle);
    for (guint i = 0; i < plan->destinations->len; i++) {
        const Destination *destination = plan->destinations->pdata[i];
        const Table *table = destination->table;
        if (!undone || destination->existing != NULL ||
            !db_run(store->db, NULL, "DROP TABLE %T", table->schema, table->name))
            g_string_append_printf(kept, " %s", table->name);
    }
    db_shield(store->db, FALSE);
    if (!undone) {
        add_names(kept, changes->replaced);
        add_names(kept, changes->added);
    }
    return kept->len > 0 &&
           error_advise(error, "%s cannot roll back a load, so these stay as it left them:%s",
                        dialect_name(store->db->dialect), kept->str);
}
