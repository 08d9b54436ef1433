#include "load/type_kinds.h"

/* The columns of one type. Those without a type count as one. */
typedef struct {
    const char *type;
    GPtrArray *profiles;
} TypeColumns;

static void type_columns_free(void *data)
{
    g_autofree TypeColumns *columns = data;
    g_ptr_array_unref(columns->profiles);
}

static void collect(const LoadPlan *plan, const ProblemMode *mode, GPtrArray *types)
{
    const GPtrArray *tables = g_hash_table_lookup(plan->by_predicate, problem_mode_indicator(mode));
    for (guint i = 0; tables != NULL && i < mode->arity; i++) {
        guint found = 0;
        while (found < types->len &&
               ((const TypeColumns *)types->pdata[found])->type != mode->arguments[i].type)
            found++;
        if (found == types->len) {
            const TypeColumns blank = {mode->arguments[i].type, g_ptr_array_new()};
            g_ptr_array_add(types, g_memdup2(&blank, sizeof blank));
        }
        /* A predicate's other tables are twins of its first. */
        Profile *profile = &((const Destination *)tables->pdata[0])->profiles[i];
        if (profile->n_values > 0)
            g_ptr_array_add(((const TypeColumns *)types->pdata[found])->profiles, profile);
    }
}

/* Without a declared type, columns need to agree only if a number may be in both. */
static gboolean needs_text(const TypeColumns *columns, Dialect dialect)
{
    guint kinds = 0;
    for (guint i = 0; i < columns->profiles->len; i++) {
        const Profile *profile = columns->profiles->pdata[i];
        const Column column = profile_column(profile, dialect);
        if (columns->type != NULL || profile->has_digits_first)
            kinds |= 1U << column_kind(&column);
    }
    return (kinds & (kinds - 1)) != 0;
}

/* Returns whether it changed a column. */
static gboolean unify(const TypeColumns *columns, const Store *store)
{
    if (!needs_text(columns, store->db->dialect))
        return FALSE;
    for (guint i = 0; i < columns->profiles->len; i++)
        ((Profile *)columns->profiles->pdata[i])->spelling = N_SPELLINGS;
    note(store->notes, NOTE_INFO,
         "all columns %s%s are text, because some hold words and must join the others",
         columns->type != NULL ? "of the type " : "without a type",
         columns->type != NULL ? columns->type : "");
    return TRUE;
}

void type_kinds_unify(const Problem *problem, const LoadPlan *plan)
{
    g_autoptr(GPtrArray) types = g_ptr_array_new_with_free_func(type_columns_free);
    for (guint i = 0; i < problem->targets->len; i++)
        collect(plan, problem_target_at(problem, i)->head, types);
    for (guint i = 0; i < problem->modes->len; i++)
        collect(plan, problem->modes->pdata[i], types);
    /* A column that has two types passes the change on from one to the other. */
    for (gboolean changed = TRUE; changed;) {
        changed = FALSE;
        for (guint i = 0; i < types->len; i++)
            changed |= unify(types->pdata[i], plan->store);
    }
}
