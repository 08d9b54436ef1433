#include "store/definition.h"

#include "base/names.h"
#include "db/capability.h"
#include "db/depth.h"
#include "db/outgrown.h"
#include "db/types.h"
#include "format/rules/clause_text.h"
#include "logic/helper.h"
#include "sqlgen/recursion.h"
#include "sqlgen/relation_sql.h"
#include "sqlgen/view.h"
#include "store/objects.h"
#include "store/switch.h"

enum { HASH_DIGITS = 6 };

static const char *owner_of(const Clause *clause)
{
    return clause->head->relation->table;
}

static gboolean is_recursive(const Theory *clauses)
{
    g_autoptr(GPtrArray) heads = recursion_heads(clauses);
    return heads->len > 1 || theory_needs_fixpoint(clauses);
}

/* The name changes with the columns and the rules, so a new definition never touches the table in
 * use. */
static const char *fixpoint_table(Dialect dialect, const Theory *clauses, const Relation *relation)
{
    g_autofree char *text = theory_text(clauses);
    g_autoptr(GString) columns = g_string_new(text);
    for (guint i = 0; i < relation->arity; i++) {
        g_autofree char *type = type_declare(dialect, &relation->columns[i]);
        g_string_append_printf(columns, "%s %s,", relation->columns[i].name, type);
    }
    return name_make("hornview_fix_%s_%s", relation->table + sizeof "vw_" - 1,
                     name_hash(columns->str, HASH_DIGITS));
}

/* Whether the relation is a helper whose rows are in a fixpoint table. */
static gboolean is_kept_helper(const Theory *clauses, const Relation *relation)
{
    return relation->definition != NULL &&
           helper_recurs(relation, theory_at(clauses, 0)->head->relation);
}

/* The names of all that belongs to one predicate. */
static GPtrArray *belongings(const Store *store, const Definition *definition, const Relation *head)
{
    GPtrArray *names = g_ptr_array_new();
    g_ptr_array_add(names, (char *)head->table);
    if (definition->companion_rows != NULL)
        g_ptr_array_add(names, (char *)definition->companion);
    if (is_recursive(definition->clauses))
        g_ptr_array_add(names,
                        (char *)fixpoint_table(store->db->dialect, definition->clauses, head));
    for (guint i = 0; i < definition->clauses->len; i++) {
        if (owner_of(theory_at(definition->clauses, i)) == head->table &&
            definition->clause_views->pdata[i] != NULL)
            g_ptr_array_add(names, definition->clause_views->pdata[i]);
    }
    g_autoptr(GPtrArray) helpers = theory_helpers(definition->clauses);
    for (guint i = 0; i < helpers->len; i++) {
        const Relation *helper = helpers->pdata[i];
        g_ptr_array_add(names, (char *)helper->table);
        if (is_kept_helper(definition->clauses, helper))
            g_ptr_array_add(
                names, (char *)fixpoint_table(store->db->dialect, definition->clauses, helper));
    }
    return names;
}

static gboolean claim_all(const Store *store, const Definition *definition, const GPtrArray *heads,
                          GError **error)
{
    for (guint i = 0; i < heads->len; i++) {
        const Relation *head = heads->pdata[i];
        g_autoptr(GPtrArray) names = belongings(store, definition, head);
        for (guint j = 0; j < names->len; j++) {
            if (!store_claim(store, names->pdata[j], head->table, error))
                return FALSE;
        }
    }
    return TRUE;
}

static char *table_rows(const Store *store, const Theory *clauses, const Relation *head)
{
    const Dialect dialect = store->db->dialect;
    g_autofree char *columns = relation_sql_columns(dialect, NULL, head);
    return sql_format(dialect, "SELECT %s FROM %T", columns, store->schema,
                      fixpoint_table(dialect, clauses, head));
}

typedef struct {
    const Store *store;
    const Theory *clauses;
} Installation;

/* No view reads a helper's, so that each can be made and dropped by itself. */
static char *helper_table(const Relation *relation, guint occurrence G_GNUC_UNUSED,
                          const void *data)
{
    const Installation *installation = data;
    const Dialect dialect = installation->store->db->dialect;
    return is_kept_helper(installation->clauses, relation)
               ? sql_format(dialect, "%T", installation->store->schema,
                            fixpoint_table(dialect, installation->clauses, relation))
               : NULL;
}

static gboolean install_helper_views(const Store *store, const Theory *clauses, GError **error)
{
    g_autoptr(GPtrArray) helpers = theory_helpers(clauses);
    for (guint i = 0; i < helpers->len; i++) {
        const Relation *helper = helpers->pdata[i];
        g_autofree char *rows = is_kept_helper(clauses, helper) ? table_rows(store, clauses, helper)
                                                                : g_strdup(helper->query);
        if (!store_view(store, helper->table, rows, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean install_clause_views(const Store *store, const Definition *definition,
                                     GError **error)
{
    const Installation installation = {store, definition->clauses};
    const SqlContext context = {store->db->dialect, helper_table, &installation};
    for (guint i = 0; i < definition->clauses->len; i++) {
        const char *name = definition->clause_views->pdata[i];
        g_autofree char *rows =
            view_clause_rows(&context, theory_at(definition->clauses, i), ROWS_DISTINCT);
        if (name != NULL && !store_view(store, name, rows, error))
            return FALSE;
    }
    return install_helper_views(store, definition->clauses, error);
}

/* Records each table and view that `body` reads, other than the group's own. */
static void add_needs(Script *script, const Store *store, const Body *body, GPtrArray *known)
{
    for (guint i = 0; i < body->len; i++) {
        const Literal *literal = body_at(body, i);
        const Relation *relation = literal->relation;
        if (literal->body != NULL) {
            add_needs(script, store, literal->body, known);
        } else if (relation != NULL && relation->schema == store->schema &&
                   relation->table != NULL && relation->definition == NULL &&
                   !g_ptr_array_find(known, relation, NULL)) {
            g_ptr_array_add(known, (void *)relation);
            script_add(script, PHASE_NEEDS, "%s", relation->table);
        }
    }
}

static gboolean add_column_check(Db *db, Script *script, const Relation *source, guint position,
                                 const Column *holder, GError **error)
{
    for (guint i = 0; source->origins != NULL && i < source->origins->len; i++) {
        const Origin *origin = &g_array_index(source->origins, Origin, i);
        const HeldColumn held = {origin->schema, origin->table, origin->column.name, holder};
        if (!outgrown_add_check(db, script, held, error))
            return FALSE;
    }
    const HeldColumn held = {source->schema, source->table, source->columns[position].name, holder};
    return source->table == NULL || outgrown_add_check(db, script, held, error);
}

/* Adds a check for each column outside the group that fills one argument of the clause's head. */
static gboolean add_checks(Db *db, Script *script, const Clause *clause, guint argument,
                           const Column *holder, GPtrArray *heads, GError **error)
{
    const Term term = clause->head->args[argument];
    for (guint i = 0; term_is_variable(term) && i < clause->body->len; i++) {
        const Literal *literal = body_at(clause->body, i);
        if (literal->kind != LITERAL_RELATION || g_ptr_array_find(heads, literal->relation, NULL))
            continue;
        const Theory *helper = literal->relation->definition;
        for (guint from = 0; from < literal->arity; from++) {
            if (!term_equal(term, literal->args[from]))
                continue;
            gboolean ok = helper != NULL ||
                          add_column_check(db, script, literal->relation, from, holder, error);
            for (guint j = 0; ok && helper != NULL && j < helper->len; j++)
                ok = add_checks(db, script, theory_at(helper, j), from, holder, heads, error);
            if (!ok)
                return FALSE;
        }
    }
    return TRUE;
}

static void add_table_steps(Script *script, const Store *store, const Theory *clauses,
                            const Relation *head)
{
    const char *table = fixpoint_table(script->dialect, clauses, head);
    g_autofree char *all = recursion_table(script->dialect, store->schema, head, FIXPOINT_ALL);
    g_autofree char *rows = table_rows(store, clauses, head);
    g_autofree char *view = view_create(script->dialect, store->schema, head->table, rows);
    recursion_add_table(script, PHASE_TABLE, store->schema, table, head);
    script_add(script, PHASE_FINISH, "DELETE FROM %T", store->schema, table);
    script_add(script, PHASE_FINISH, "INSERT INTO %T SELECT * FROM %s", store->schema, table, all);
    script_add(script, PHASE_VIEW, "%s", view);
}

/* Sets `query` to a recursive one, or else says in `obstacle` why the view cannot be that. */
static gboolean try_recursive_view(const Store *store, const Theory *clauses, Script *script,
                                   char **query, const char **obstacle, GError **error)
{
    const Dialect dialect = store->db->dialect;
    if (!recursion_is_linear(clauses))
        *obstacle = "a recursive view cannot express this recursion";
    else if (!dialect_has_recursion(dialect))
        *obstacle = "this server has no recursive views";
    if (*obstacle != NULL)
        return TRUE;
    g_autofree char *rows = recursion_query(dialect, clauses);
    g_autofree char *probe = g_strdup_printf("SELECT COUNT(*) FROM (%s) AS hv_rows", rows);
    gboolean too_deep = FALSE;
    if (!depth_exceeds_default(store->db, probe, &too_deep, error))
        return FALSE;
    if (too_deep) {
        *obstacle = "the data is deeper than a reader's default limit on recursion";
        return TRUE;
    }
    script_add(script, PHASE_PROBE, "%s", probe);
    *query = g_steal_pointer(&rows);
    return TRUE;
}

/* Adds the query of each predicate's view to `queries`, and fills the tables that those read. */
static gboolean prepare_recursive(const Store *store, const Theory *clauses, GPtrArray *heads,
                                  Script *script, GPtrArray *queries, GError **error)
{
    g_autoptr(Theory) group = theory_group(clauses);
    g_autoptr(GPtrArray) tabled = recursion_heads(group);
    for (guint i = 0; i < group->len; i++) {
        const Clause *clause = theory_at(group, i);
        for (guint j = 0; j < clause->head->arity; j++) {
            if (!add_checks(store->db, script, clause, j, &clause->head->relation->columns[j],
                            tabled, error))
                return FALSE;
        }
    }
    recursion_add_fixpoint(script, store->schema, group);
    for (guint i = 0; i < tabled->len; i++) {
        add_table_steps(script, store, clauses, tabled->pdata[i]);
        if (i > 0 && i < heads->len)
            script_add(script, PHASE_MEMBER, "%s", ((const Relation *)heads->pdata[i])->table);
    }
    char *query = NULL;
    const char *obstacle = NULL;
    if (!try_recursive_view(store, group, script, &query, &obstacle, error))
        return FALSE;
    if (query != NULL) {
        g_ptr_array_add(queries, query);
        note(store->notes, NOTE_INFO, "%s is a recursive view", owner_of(theory_at(clauses, 0)));
        return TRUE;
    }
    for (guint i = 0; i < heads->len; i++) {
        const Relation *head = heads->pdata[i];
        g_ptr_array_add(queries, table_rows(store, clauses, head));
        note(store->notes, NOTE_INFO,
             "%s reads a fixpoint table, because %s; after the data changes, run 'hornview refresh "
             "%s'",
             head->table, obstacle, head->table);
    }
    return refresh_fill(store, script, error);
}

/* A recursive rule's view reads the theory's, which must therefore have its new columns first. */
static gboolean install_switches(const Store *store, const Definition *definition, const char *rows,
                                 GError **error)
{
    const char *view = owner_of(theory_at(definition->clauses, 0));
    const Switch change = {store, view, definition->committed, is_recursive(definition->clauses)};
    return switch_install(&change, view, rows, error) &&
           (definition->companion == NULL ||
            switch_install(&change, definition->companion, definition->companion_rows, error));
}

static gboolean commit(const Store *store, const Definition *definition, const GPtrArray *heads,
                       const Script *script, const GPtrArray *queries, Form form, GError **error)
{
    /* The first predicate holds the steps of the whole group, and the others point to it. */
    const char *first = owner_of(theory_at(definition->clauses, 0));
    g_autoptr(Script) pointer = script_new(script->dialect);
    script_add(pointer, PHASE_NEEDS, "%s", first);
    if (definition->companion != NULL && !store_forget_definitions(store, first, error))
        return FALSE;
    for (guint i = 0; i < heads->len; i++) {
        const char *view = ((const Relation *)heads->pdata[i])->table;
        if (!refresh_save(store, view, i == 0 ? script : pointer, error) ||
            !store_record_definition(store, view, queries->pdata[i], error))
            return FALSE;
    }
    return (definition->companion_rows == NULL ||
            store_record_definition(store, definition->companion, definition->companion_rows,
                                    error)) &&
           (definition->commit == NULL || definition->commit(definition->commit_data, form, error));
}

static gboolean install_views(const Store *store, const Definition *definition,
                              const GPtrArray *heads, const GPtrArray *queries, GError **error)
{
    for (guint i = 0; i < heads->len; i++) {
        if (!store_view(store, ((const Relation *)heads->pdata[i])->table, queries->pdata[i],
                        error))
            return FALSE;
    }
    return definition->companion_rows == NULL ||
           store_view(store, definition->companion, definition->companion_rows, error);
}

static gboolean seal_all(const Store *store, const Definition *definition, const GPtrArray *heads,
                         GError **error)
{
    for (guint i = 0; i < heads->len; i++) {
        g_autoptr(GPtrArray) names = belongings(store, definition, heads->pdata[i]);
        for (guint j = 0; j < names->len; j++) {
            if (g_str_has_prefix(names->pdata[j], "vw_") &&
                !store_seal(store, names->pdata[j], error))
                return FALSE;
        }
    }
    return TRUE;
}

gboolean definition_install(const Store *store, const Definition *definition, Form *form,
                            GError **error)
{
    const Theory *clauses = definition->clauses;
    const SqlContext context = {.dialect = store->db->dialect};
    g_autoptr(GPtrArray) heads = recursion_heads(clauses);
    g_autoptr(GPtrArray) known = recursion_heads(clauses);
    g_autoptr(Script) script = script_new(context.dialect);
    g_autoptr(Theory) all = theory_with_helpers(clauses);
    for (guint i = 0; i < all->len; i++)
        add_needs(script, store, theory_at(all, i)->body, known);
    g_autoptr(GPtrArray) queries = g_ptr_array_new_with_free_func(g_free);
    const gboolean recursive = is_recursive(clauses);
    if (!recursive)
        g_ptr_array_add(queries, view_union_rows(&context, clauses));
    /* A recursive clause's view reads its predicate's, so it comes after that. */
    if (!claim_all(store, definition, heads, error) ||
        !(recursive ? prepare_recursive(store, clauses, heads, script, queries, error)
                    : install_clause_views(store, definition, error)) ||
        !refresh_prepare(store, script, error))
        return FALSE;
    *form = refresh_form_of(script);
    if (store->dry_run != NULL)
        return install_views(store, definition, heads, queries, error) &&
               (!recursive || install_clause_views(store, definition, error));
    const gboolean switches =
        definition->commit != NULL && !dialect_has(context.dialect, CAPABILITY_TRANSACTIONAL_DDL);
    return (switches ? install_switches(store, definition, queries->pdata[0], error)
                     : install_views(store, definition, heads, queries, error)) &&
           (!recursive || install_clause_views(store, definition, error)) &&
           db_begin(store->db, error) &&
           db_end(store->db, commit(store, definition, heads, script, queries, *form, error),
                  error) &&
           (!switches || install_views(store, definition, heads, queries, error)) &&
           seal_all(store, definition, heads, error);
}

gboolean definition_tidy(const Store *store, const Definition *definition, GError **error)
{
    g_autoptr(GPtrArray) heads = recursion_heads(definition->clauses);
    for (guint i = 0; i < heads->len; i++) {
        const Relation *head = heads->pdata[i];
        g_autoptr(GPtrArray) kept = belongings(store, definition, head);
        if (!store_release(store, head->table, kept, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean drop_other_views(const Store *store, const char *owner, GError **error)
{
    g_autoptr(GPtrArray) views = store_views_of(store, owner, error);
    for (guint i = 0; views != NULL && i < views->len; i++) {
        if (!store_drop(store, views->pdata[i], error))
            return FALSE;
    }
    return views != NULL;
}

gboolean definition_drop(const Store *store, const GPtrArray *views, GError **error)
{
    g_autoptr(Script) none = script_new(store->db->dialect);
    /* One predicate's clause views may read another's view, so they all go first. */
    gboolean ok = TRUE;
    for (guint i = 0; ok && i < views->len; i++)
        ok = drop_other_views(store, views->pdata[i], error);
    /* The register is emptied last, so that a drop that is killed can be repeated. */
    for (guint i = 0; ok && i < views->len; i++)
        ok = refresh_save(store, views->pdata[i], none, error) &&
             store_release(store, views->pdata[i], NULL, error);
    return ok;
}
