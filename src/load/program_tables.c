#include "load/program_tables.h"

#include <string.h>

#include "base/names.h"
#include "db/capability.h"
#include "load/groups.h"
#include "logic/typecheck.h"

/* Points the relation at the table called `name`, if the plan or the database has one that fits. */
static gboolean try_table(const LoadPlan *plan, const GPtrArray *names, Relation *relation,
                          const char *name, GError **error)
{
    const Destination *destination = g_hash_table_lookup(plan->by_name, name);
    g_autoptr(Table) stored = NULL;
    if (relation->table != NULL || (destination == NULL && name_find(names, name) < 0))
        return TRUE;
    if (destination == NULL &&
        (stored = catalog_table(plan->store->db, plan->store->schema, name, error)) == NULL)
        return FALSE;
    if (stored != NULL) {
        table_fit_arity(stored, relation->arity);
        if (!catalog_mark_unindexed(plan->store->db, stored, error))
            return FALSE;
    }
    const Table *table = stored;
    if (destination != NULL)
        table = destination->existing != NULL && plan->settings->append ? destination->existing
                                                                        : destination->table;
    if (table->columns->len == relation->arity) {
        relation->schema = table->schema;
        relation->table = table->name;
        memcpy(relation->columns, table->columns->data, relation->arity * sizeof(Column));
    }
    return TRUE;
}

static gboolean fail_undefined(const Program *program, const LoadPlan *plan, GPtrArray *names,
                               const Relation *relation, GError **error)
{
    guint first = 0;
    while (body_mentions(program_rule(program, first)->clause->body, relation) == 0)
        first++;
    fail_at(error, program_rule(program, first)->place,
            "undefined predicate %s/%u: no facts, rules, table or view of that name and arity",
            relation->predicate, relation->arity);
    for (guint i = 0; i < plan->destinations->len; i++)
        g_ptr_array_add(names,
                        (char *)((const Destination *)plan->destinations->pdata[i])->table->name);
    for (guint i = 0; i < program->defined->len; i++)
        g_ptr_array_add(names, (char *)((const Relation *)program->defined->pdata[i])->predicate);
    return name_suggest(error, names, relation->predicate);
}

/* A predicate that has facts as well as rules gets one more clause, which reads the facts. */
static gboolean include_facts(Program *program, const LoadPlan *plan, const GPtrArray *names,
                              const Relation *relation, GError **error)
{
    g_autoptr(Relation) facts = relation_new(relation->predicate, relation->arity);
    if (!try_table(plan, names, facts, load_table_name(relation->predicate, relation->arity),
                   error))
        return FALSE;
    if (facts->table == NULL)
        return TRUE;
    note(program->store->notes, NOTE_INFO, "%s also holds the facts in %s", relation->table,
         facts->table);
    Rule rule = {clause_most_general(relation), g_ptr_array_new(), {NULL, 0, 0}};
    for (guint i = 0; i < relation->arity; i++)
        g_ptr_array_add(rule.names, (char *)facts->columns[i].name);
    Literal *literal = literal_copy(rule.clause->head);
    literal->relation = facts;
    g_ptr_array_add(rule.clause->body, literal);
    g_array_append_val(program->rules, rule);
    program_index_rule(program, program->rules->len - 1);
    g_ptr_array_add(program->relations, g_steal_pointer(&facts));
    return TRUE;
}

/* A column is named after the first variable that a head has there, if that name is still free. */
static void name_columns(const Program *program, Relation *relation)
{
    g_autoptr(GPtrArray) taken = g_ptr_array_new();
    const GArray *own = g_hash_table_lookup(program->rules_of, relation);
    for (guint i = 0; i < relation->arity; i++) {
        const char *name = NULL;
        for (guint j = 0; name == NULL && j < own->len; j++) {
            const Rule *rule = program_rule(program, g_array_index(own, guint, j));
            const Literal *head = rule->clause->head;
            if (!term_is_variable(head->args[i]))
                continue;
            name = rule->names->pdata[head->args[i].variable];
            name = *name == '_' || name_find(taken, name) >= 0 ? NULL : name_make("%s", name);
        }
        relation->columns[i].name = name != NULL ? name : name_make("arg%u", i + 1);
        g_ptr_array_add(taken, (char *)relation->columns[i].name);
    }
}

/* Widens the head's columns to hold what the clause derives. Returns whether they changed. */
static gboolean widen_head(const Clause *clause, Dialect dialect, gboolean with_constants)
{
    const Column *columns[VARIABLE_LIMIT];
    body_columns(clause->body, columns);
    gboolean changed = FALSE;
    for (guint i = 0; i < clause->head->arity; i++) {
        const Term term = clause->head->args[i];
        Column *column = &clause->head->relation->columns[i];
        Column derived = {.type = COLUMN_UNKNOWN};
        if (term_is_variable(term) && columns[term.variable] != NULL) {
            derived = *columns[term.variable];
        } else if (!term_is_variable(term) && with_constants) {
            g_auto(Profile) profile = {0};
            profile_add(&profile, (Cell){term.text, term.kind == TERM_TEXT}, (CellStyle){0},
                        (Place){0});
            profile.spelling = profile_fits(&profile, SPELLED_YMD) ? SPELLED_YMD : SPELLED_POINT;
            derived = column->type == COLUMN_UNKNOWN ? profile_column(&profile, dialect)
                                                     : profile_needs(&profile, column, dialect);
        }
        if (column->type != COLUMN_UNKNOWN && column_kind(column) != column_kind(&derived))
            continue; /* the type check reports it */
        const Column before = *column;
        if (column->type != COLUMN_DECIMAL || derived.type != COLUMN_INTEGER ||
            column->width <= derived.width)
            column_widen(column, &derived);
        column->converted =
            !dialect_has(dialect, CAPABILITY_VIEWS_KEEP_COLLATION) && column->collation != NULL;
        changed |= before.type != column->type || before.width != column->width ||
                   before.scale != column->scale || before.collation != column->collation;
    }
    return changed;
}

/* Columns decide a type before constants do: 7 in a head is text if another clause puts text there.
 */
static void infer_types(const Program *program, const Groups *groups, gboolean with_constants)
{
    for (guint i = 0; i < groups->rules->len; i++) {
        const GArray *group = groups->rules->pdata[i];
        for (gboolean changed = TRUE; changed;) {
            changed = FALSE;
            for (guint j = 0; j < group->len; j++)
                changed |= widen_head(program_rule(program, g_array_index(group, guint, j))->clause,
                                      program->store->db->dialect, with_constants);
        }
    }
}

/* Other views read a predicate's columns by name, so new rules keep the names that it has. */
static void keep_column_names(const Store *store, const GPtrArray *names, Relation *relation)
{
    g_autofree char *needing =
        sql_format(store->db->dialect, "WHERE phase = 'needs' AND statement = %L", relation->table);
    g_autoptr(GPtrArray) readers =
        name_find(names, relation->table) >= 0
            ? store_select(store, "hornview_steps", "view_name", needing, NULL)
            : NULL;
    g_autoptr(Table) old = readers != NULL && readers->len > 0
                               ? catalog_table(store->db, store->schema, relation->table, NULL)
                               : NULL;
    for (guint i = 0; old != NULL && old->columns->len == relation->arity && i < relation->arity;
         i++)
        relation->columns[i].name = table_column_at(old, i)->name;
}

static gboolean find_tables(Program *program, const LoadPlan *plan, GError **error)
{
    g_autoptr(GPtrArray) names = catalog_names(program->store->db, program->store->schema, error);
    for (guint i = 0, n_relations = program->relations->len; names != NULL && i < n_relations;
         i++) {
        Relation *relation = program->relations->pdata[i];
        const char *view = load_view_name(relation->predicate, relation->arity);
        if (g_hash_table_contains(program->rules_of, relation)) {
            relation->schema = program->store->schema;
            relation->table = view;
            name_columns(program, relation);
            keep_column_names(program->store, names, relation);
            if (!include_facts(program, plan, names, relation, error))
                return FALSE;
            continue;
        }
        const char *const choices[] = {view, load_table_name(relation->predicate, relation->arity),
                                       relation->predicate,
                                       name_make("vw_%s", relation->predicate)};
        for (gsize j = 0; j < G_N_ELEMENTS(choices); j++) {
            if (!try_table(plan, names, relation, choices[j], error))
                return FALSE;
        }
        if (relation->table == NULL)
            return fail_undefined(program, plan, names, relation, error);
    }
    return names != NULL;
}

/* Adds up how often each variable is joined, compared or returned. */
static void count_uses(const Literal *literal, guint uses[VARIABLE_LIMIT])
{
    for (guint i = 0; literal->kind != LITERAL_MISSING && i < literal->arity; i++) {
        if (term_is_variable(literal->args[i]))
            uses[literal->args[i].variable]++;
    }
    for (guint i = 0; literal->body != NULL && i < literal->body->len; i++)
        count_uses(body_at(literal->body, i), uses);
}

static gboolean check_opaque_unused(const Body *body, const guint uses[VARIABLE_LIMIT],
                                    GError **error)
{
    for (guint i = 0; i < body->len; i++) {
        const Literal *literal = body_at(body, i);
        if (literal->body != NULL && !check_opaque_unused(literal->body, uses, error))
            return FALSE;
        for (guint j = 0; literal->kind == LITERAL_RELATION && j < literal->arity; j++) {
            const Term term = literal->args[j];
            if ((!term_is_variable(term) || uses[term.variable] > 1) &&
                !column_check_usable(&literal->relation->columns[j], literal->relation->table,
                                     error))
                return error_advise(error, "write _ in its place");
        }
    }
    return TRUE;
}

/* A literal must list all of a table's columns, so a rule may name an opaque one but not use it. */
static gboolean check_usable_columns(const Rule *rule, GError **error)
{
    guint uses[VARIABLE_LIMIT] = {0};
    count_uses(rule->clause->head, uses);
    for (guint i = 0; i < rule->clause->body->len; i++)
        count_uses(body_at(rule->clause->body, i), uses);
    return check_opaque_unused(rule->clause->body, uses, error) || error_locate(error, rule->place);
}

gboolean program_resolve(Program *program, const LoadPlan *plan, GError **error)
{
    if (program->rules->len == 0)
        return TRUE;
    if (!find_tables(program, plan, error))
        return FALSE;
    for (guint i = 0; i < program->rules->len; i++) {
        if (!check_usable_columns(program_rule(program, i), error))
            return FALSE;
    }
    g_auto(Groups) groups = groups_find(program);
    /* Before `X = 1` is folded into the head, X still shows which column the constant belongs to.
     */
    infer_types(program, &groups, FALSE);
    for (guint i = 0; i < program->rules->len; i++)
        clause_fold(program_rule(program, i)->clause);
    infer_types(program, &groups, FALSE);
    infer_types(program, &groups, TRUE);
    for (guint i = 0; i < program->rules->len; i++) {
        const Rule *rule = program_rule(program, i);
        if (!clause_typecheck(rule->clause, (VarSet){{0}}, rule->names, error))
            return error_locate(error, rule->place);
    }
    return TRUE;
}
