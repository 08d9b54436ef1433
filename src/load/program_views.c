#include "load/program_views.h"

#include "base/names.h"
#include "format/rules/clause_text.h"
#include "load/groups.h"
#include "sqlgen/recursion.h"
#include "store/definition.h"
#include "store/objects.h"
#include "store/refresh.h"

enum { HASH_DIGITS = 6 };

typedef struct {
    GPtrArray *clauses; /* borrowed */
    GPtrArray *names;   /* of their views */
} Group;

struct ProgramViews {
    const Program *program;
    GArray *groups; /* each after those that it needs */
    GHashTable *names;
};

static gboolean check_stratified(const Groups *groups, const Rule *rule, GError **error)
{
    const GArray *own = g_hash_table_lookup(groups->of_head, rule->clause->head->relation);
    g_autoptr(GPtrArray) negated = g_ptr_array_new();
    for (guint i = 0; i < rule->clause->body->len; i++) {
        if (body_at(rule->clause->body, i)->body != NULL)
            groups_add_used(body_at(rule->clause->body, i)->body, negated);
    }
    for (guint i = 0; i < negated->len; i++) {
        const Relation *relation = negated->pdata[i];
        if (g_hash_table_lookup(groups->of_head, relation) == own)
            return fail_at(error, rule->place,
                           "negation through recursion: this rule negates %s/%u, which depends "
                           "on the rule itself",
                           relation->predicate, relation->arity);
    }
    return TRUE;
}

/* A view from an earlier load is only a name to us, so recursion cannot run through one. */
static gboolean check_earlier_views(const Program *program, const Rule *rule, GError **error)
{
    const Relation *head = rule->clause->head->relation;
    g_autoptr(GPtrArray) relations = g_ptr_array_new();
    groups_add_used(rule->clause->body, relations);
    for (guint i = 0; i < relations->len; i++) {
        const Relation *used = relations->pdata[i];
        gboolean circular = FALSE;
        if (!g_str_has_prefix(used->table, "vw_") || g_hash_table_contains(program->rules_of, used))
            continue;
        if (!refresh_depends(program->store, used->table, head->table, &circular, error))
            return FALSE;
        if (circular)
            return fail_at(error, rule->place,
                           "%s already depends on %s; load the rules of both together", used->table,
                           head->table);
    }
    return TRUE;
}

/* Predicates that were defined by each other share their steps, and are only replaced together. */
static gboolean check_whole_group(const Program *program, const Rule *rule, GError **error)
{
    const char *view = rule->clause->head->relation->table;
    g_autoptr(GPtrArray) group = refresh_group(program->store, view, error);
    if (group == NULL || group->len == 1)
        return group != NULL;
    g_autoptr(GPtrArray) defined = program_view_names(program);
    for (guint i = 0; i < group->len; i++) {
        if (!g_ptr_array_find(defined, group->pdata[i], NULL))
            return fail_at(error, rule->place,
                           "%s is defined together with %s; load the rules of both together", view,
                           (const char *)group->pdata[i]);
    }
    return TRUE;
}

static gboolean check_free(const Program *program, const Rule *rule, const char *clause_view,
                           gboolean replace, GError **error)
{
    const char *view = rule->clause->head->relation->table;
    gboolean exists = FALSE;
    if (!store_check_name(program->store, view, view, error) ||
        !store_has(program->store, view, &exists, error) ||
        (clause_view != NULL && !store_check_name(program->store, clause_view, view, error)))
        return error_locate(error, rule->place);
    if (!exists)
        return TRUE;
    if (replace)
        return check_whole_group(program, rule, error);
    fail_at(error, rule->place, "the view %s exists already", view);
    return error_advise(error, "give all of the predicate's rules, and --replace");
}

/* Returns whether the arguments are all variables. */
static gboolean append_numbers(GString *name, const Literal *literal)
{
    gboolean plain = TRUE;
    for (guint i = 0; i < literal->arity; i++) {
        if (term_is_variable(literal->args[i]))
            g_string_append_printf(name, "%u", literal->args[i].variable + 1);
        else
            g_string_append_c(name, 'c');
        plain &= term_is_variable(literal->args[i]);
    }
    return plain;
}

/* The thesis's name, as in vw_grandmother_2args_12_female1_parent13_parent32. It has no way to
 * spell a constant or a test, so a clause with one also gets a hash. */
static const char *clause_view_name(ProgramViews *views, const Clause *original)
{
    g_autoptr(Clause) clause = clause_copy(original);
    clause_renumber(clause, NULL);
    g_autoptr(GString) name = g_string_new(NULL);
    g_string_printf(name, "vw_%s_%uargs_", clause->head->relation->predicate, clause->head->arity);
    gboolean plain = append_numbers(name, clause->head);
    for (guint i = 0; i < clause->body->len; i++) {
        const Literal *literal = body_at(clause->body, i);
        if (literal->relation != NULL)
            g_string_append_printf(name, "_%s", literal->relation->predicate);
        plain &= literal->relation != NULL && append_numbers(name, literal);
    }
    g_autofree char *text = clause_text(clause);
    if (!g_hash_table_add(views->names, g_strdup(text)))
        return NULL; /* the same clause again */
    if (!plain || !g_hash_table_add(views->names, g_strdup(name->str)))
        g_string_append_printf(name, "_%s", name_hash(text, HASH_DIGITS));
    return name_make("%s", name->str);
}

static gboolean add_group(ProgramViews *views, const Groups *groups, const GArray *positions,
                          gboolean replace, GError **error)
{
    const Program *program = views->program;
    const Group group = {g_ptr_array_new(), g_ptr_array_new()};
    g_array_append_val(views->groups, group);
    for (guint i = 0; i < positions->len; i++) {
        const Rule *rule = program_rule(program, g_array_index(positions, guint, i));
        const char *name = rule->place.file != NULL ? clause_view_name(views, rule->clause) : NULL;
        if (!check_stratified(groups, rule, error) || !check_earlier_views(program, rule, error) ||
            !check_free(program, rule, name, replace, error))
            return FALSE;
        g_ptr_array_add(group.clauses, rule->clause);
        g_ptr_array_add(group.names, (char *)name);
    }
    return TRUE;
}

static void group_clear(void *data)
{
    g_ptr_array_unref(((Group *)data)->clauses);
    g_ptr_array_unref(((Group *)data)->names);
}

ProgramViews *program_views_plan(const Program *program, gboolean replace, GError **error)
{
    g_autoptr(ProgramViews) views = g_new(ProgramViews, 1);
    *views = (ProgramViews){program, g_array_new(FALSE, FALSE, sizeof(Group)),
                            g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    g_array_set_clear_func(views->groups, group_clear);
    g_auto(Groups) groups = groups_find(program);
    for (guint i = 0; i < groups.rules->len; i++) {
        if (!add_group(views, &groups, groups.rules->pdata[i], replace, error))
            return NULL;
    }
    return g_steal_pointer(&views);
}

void program_views_free(ProgramViews *views)
{
    if (views == NULL)
        return;
    g_array_unref(views->groups);
    g_hash_table_unref(views->names);
    g_free(views);
}

static json_t *describe(const Group *group, const Relation *head, Form form)
{
    json_t *rules = json_array();
    for (guint i = 0; i < group->clauses->len; i++) {
        const Clause *clause = theory_at(group->clauses, i);
        g_autofree char *text = clause_text(clause);
        if (clause->head->relation == head && group->names->pdata[i] != NULL)
            json_array_append_new(
                rules, json_pack("{ss ss}", "clause", text, "view", group->names->pdata[i]));
    }
    return json_pack("{ss ss so}", "view", head->table, "form", form_name(form), "rules", rules);
}

static gboolean install_group(const Store *store, const Group *group, GHashTable *owners,
                              json_t *report, ViewChanges *changes, GError **error)
{
    g_autoptr(GPtrArray) heads = recursion_heads(group->clauses);
    g_autoptr(GPtrArray) existing = g_ptr_array_new();
    gboolean has_past = FALSE;
    for (guint i = 0; i < heads->len; i++) {
        const char *view = ((const Relation *)heads->pdata[i])->table;
        gboolean exists = FALSE;
        if (!store_has(store, view, &exists, error))
            return FALSE;
        g_ptr_array_add(exists ? existing : changes->added, (char *)view);
        has_past |= g_hash_table_contains(owners, view);
    }
    const Definition definition = {.clauses = group->clauses, .clause_views = group->names};
    Form form = FORM_VIEW;
    if (!definition_install(store, &definition, &form, error))
        return FALSE;
    g_ptr_array_extend(changes->replaced, existing, NULL, NULL);
    for (guint i = 0; i < heads->len; i++)
        json_array_append_new(report, describe(group, heads->pdata[i], form));
    /* Looking for what an earlier definition left takes a pass over the whole register. */
    return !has_past || definition_tidy(store, &definition, error);
}

gboolean program_views_install(const ProgramViews *views, json_t *report, ViewChanges *changes,
                               GError **error)
{
    const Store *store = views->program->store;
    if (views->groups->len == 0)
        return TRUE;
    g_autoptr(GHashTable) owners = store_owners(store, error);
    for (guint i = 0; owners != NULL && i < views->groups->len; i++) {
        if (!install_group(store, &g_array_index(views->groups, Group, i), owners, report, changes,
                           error))
            return FALSE;
    }
    return owners != NULL;
}
