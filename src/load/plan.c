#include "load/plan.h"

#include <string.h>

#include "base/names.h"

enum { TABLE_LIMIT = 2000, COLUMN_LIMIT = 100000 };

const char *load_table_name(const char *predicate, guint arity)
{
    return name_make("tbl_%s_%uArgs", predicate, arity);
}

const char *load_view_name(const char *predicate, guint arity)
{
    return name_make("vw_%s_%uArgs", predicate, arity);
}

static void destination_free(void *data)
{
    g_autofree Destination *destination = data;
    table_free(destination->table);
    table_free(destination->existing);
    g_clear_pointer(&destination->header, g_ptr_array_unref);
    g_clear_pointer(&destination->guessed_names, g_hash_table_unref);
    for (guint i = 0; i < destination->arity; i++)
        profile_clear(&destination->profiles[i]);
    g_free(destination->profiles);
}

static gboolean find_existing(const LoadPlan *plan, Destination *destination, GError **error)
{
    const Store *store = plan->store;
    if (g_ascii_strncasecmp(destination->table->name, "hornview_", strlen("hornview_")) == 0)
        return fail(error, ERROR_INPUT, "names that start with hornview_ are hornview's own");
    g_autoptr(Table) occupant = NULL;
    if (!catalog_occupant(store->db, store->schema, destination->table->name, &occupant, error))
        return FALSE;
    if (occupant == NULL)
        return TRUE;
    if (occupant->is_view)
        return fail_at(error, destination->place, "%s is a view, so it cannot take rows",
                       occupant->name);
    if (!plan->settings->append && !plan->settings->replace) {
        fail_at(error, destination->place, "the table %s exists already", occupant->name);
        return error_advise(error, "add to it with --append, or replace it with --replace");
    }
    destination->existing = catalog_table(store->db, store->schema, occupant->name, error);
    return destination->existing != NULL;
}

/* The destinations of the same predicate and arity, in order of appearance. */
static GPtrArray *siblings_of(const LoadPlan *plan, const Destination *destination)
{
    const char *indicator = name_indicator(destination->predicate, destination->arity);
    if (!g_hash_table_contains(plan->by_predicate, indicator))
        g_hash_table_insert(plan->by_predicate, (char *)indicator, g_ptr_array_new());
    return g_hash_table_lookup(plan->by_predicate, indicator);
}

Destination *load_plan_add(LoadPlan *plan, const char *name, const Record *record, GError **error)
{
    Destination *destination = g_new0(Destination, 1);
    destination->table = g_new0(Table, 1);
    *destination->table = (Table){.schema = plan->store->schema,
                                  .name = name,
                                  .loaded = TRUE,
                                  .columns = g_array_new(FALSE, TRUE, sizeof(Column))};
    destination->predicate = g_intern_string(record->predicate);
    destination->arity = record->arity;
    destination->place = record->place;
    destination->profiles = g_new0(Profile, record->arity);
    g_ptr_array_add(plan->destinations, destination);
    g_hash_table_insert(plan->by_name, (char *)name, destination);
    const Dialect dialect = plan->store->db->dialect;
    const char *folded = dialect_fold_name(dialect, name);
    const char *other = g_hash_table_lookup(plan->by_folded_name, folded);
    if (other != NULL &&
        !fail_at(error, record->place, "%s takes %s for %s, as they differ only in letter case",
                 dialect_name(dialect), name, other))
        return NULL;
    g_hash_table_insert(plan->by_folded_name, (char *)folded, (char *)name);
    g_ptr_array_add(siblings_of(plan, destination), destination);
    if (plan->destinations->len > TABLE_LIMIT &&
        !fail_at(error, record->place, "one load may fill at most %d tables", TABLE_LIMIT))
        return NULL;
    plan->n_columns += record->arity;
    if (plan->n_columns > COLUMN_LIMIT &&
        !fail_at(error, record->place, "the tables of one load may have at most %d columns in all",
                 COLUMN_LIMIT))
        return NULL;
    return find_existing(plan, destination, error) ? destination : NULL;
}

void load_plan_find_twin(const LoadPlan *plan, Destination *destination)
{
    const GPtrArray *siblings = siblings_of(plan, destination);
    for (guint i = 0; i < siblings->len; i++) {
        Destination *other = siblings->pdata[i];
        if (other != destination && other->twin == NULL &&
            (other->n_rows > 0 || other->header != NULL))
            destination->twin = other;
    }
}

LoadPlan *load_plan_new(const Store *store, const LoadSettings *settings, GPtrArray *files)
{
    LoadPlan *plan = g_new(LoadPlan, 1);
    *plan = (LoadPlan){
        .store = store,
        .settings = settings,
        .files = g_ptr_array_ref(files),
        .left_out = g_new0(LeftOut, files->len),
        .destinations = g_ptr_array_new_with_free_func(destination_free),
        .by_name = g_hash_table_new(NULL, NULL),
        .by_folded_name = g_hash_table_new(NULL, NULL),
        .by_predicate = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref)};
    return plan;
}

void load_plan_free(LoadPlan *plan)
{
    if (plan == NULL)
        return;
    g_ptr_array_unref(plan->files);
    g_free(plan->left_out);
    g_ptr_array_unref(plan->destinations);
    g_hash_table_unref(plan->by_name);
    g_hash_table_unref(plan->by_folded_name);
    g_hash_table_unref(plan->by_predicate);
    g_free(plan);
}
