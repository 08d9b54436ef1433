#include "load/program_views.h"

#include "base/names.h"
#include "format/rules/clause_text.h"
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
    gboolean *reaches; /* [a * n + b]: defined predicate a depends on b, at any distance */
};

static gboolean reaches(const ProgramViews *views, guint from, guint to)
{
    return views->reaches[from * views->program->defined->len + to];
}

static guint head_number(const Program *program, const Rule *rule)
{
    guint number = 0;
    g_ptr_array_find(program->defined, rule->clause->head->relation, &number);
    return number;
}

/* Warshall's algorithm. */
static gboolean *find_dependencies(const Program *program)
{
    const guint n = program->defined->len;
    gboolean *matrix = g_new0(gboolean, (gsize)n * n);
    for (guint i = 0; i < program->rules->len; i++) {
        const Rule *rule = program_rule(program, i);
        const guint from = head_number(program, rule);
        for (guint to = 0; to < n; to++)
            matrix[from * n + to] |=
                body_mentions(rule->clause->body, program->defined->pdata[to]) > 0;
    }
    for (guint via = 0; via < n; via++) {
        for (guint from = 0; from < n; from++) {
            for (guint to = 0; matrix[from * n + via] && to < n; to++)
                matrix[from * n + to] |= matrix[via * n + to];
        }
    }
    return matrix;
}

static gboolean check_stratified(const ProgramViews *views, const Rule *rule, GError **error)
{
    const GPtrArray *defined = views->program->defined;
    const guint head = head_number(views->program, rule);
    for (guint i = 0; i < rule->clause->body->len; i++) {
        const Body *negated = body_at(rule->clause->body, i)->body;
        for (guint other = 0; negated != NULL && other < defined->len; other++) {
            const Relation *relation = defined->pdata[other];
            if (reaches(views, other, head) && body_mentions(negated, relation) > 0)
                return fail_at(error, rule->place,
                               "negation through recursion: this rule negates %s/%u, which depends "
                               "on the rule itself",
                               relation->predicate, relation->arity);
        }
    }
    return TRUE;
}

/* A view from an earlier load is only a name to us, so recursion cannot run through one. */
static gboolean check_earlier_views(const Program *program, const Rule *rule, GError **error)
{
    const Relation *head = rule->clause->head->relation;
    for (guint i = 0; i < program->relations->len; i++) {
        const Relation *used = program->relations->pdata[i];
        gboolean circular = FALSE;
        if (!g_str_has_prefix(used->table, "vw_") ||
            g_ptr_array_find(program->defined, used, NULL) ||
            body_mentions(rule->clause->body, used) == 0)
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
    g_autoptr(GPtrArray) defined = program_view_names(program);
    for (guint i = 0; group != NULL && i < group->len; i++) {
        if (!g_ptr_array_find(defined, group->pdata[i], NULL))
            return fail_at(error, rule->place,
                           "%s is defined together with %s; load the rules of both together", view,
                           (const char *)group->pdata[i]);
    }
    return group != NULL;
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

static gboolean add_group(ProgramViews *views, guint member, gboolean replace, GError **error)
{
    const Program *program = views->program;
    const Group group = {g_ptr_array_new(), g_ptr_array_new()};
    g_array_append_val(views->groups, group);
    for (guint i = 0; i < program->rules->len; i++) {
        const Rule *rule = program_rule(program, i);
        const guint head = head_number(program, rule);
        if (head != member && !(reaches(views, head, member) && reaches(views, member, head)))
            continue;
        const char *name = rule->place.file != NULL ? clause_view_name(views, rule->clause) : NULL;
        if (!check_stratified(views, rule, error) || !check_earlier_views(program, rule, error) ||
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

/* Whether a predicate is the first of its group, and how many it reaches, itself included. A group
 * reaches more than any group that it needs. */
static gboolean leads_group(const ProgramViews *views, guint member, guint *reach)
{
    *reach = 0;
    for (guint other = 0; other < views->program->defined->len; other++) {
        if (other < member && reaches(views, member, other) && reaches(views, other, member))
            return FALSE;
        *reach += other == member || reaches(views, member, other);
    }
    return TRUE;
}

ProgramViews *program_views_plan(const Program *program, gboolean replace, GError **error)
{
    g_autoptr(ProgramViews) views = g_new(ProgramViews, 1);
    *views = (ProgramViews){program, g_array_new(FALSE, FALSE, sizeof(Group)),
                            g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                            find_dependencies(program)};
    g_array_set_clear_func(views->groups, group_clear);
    for (guint size = 1; size <= program->defined->len; size++) {
        for (guint member = 0; member < program->defined->len; member++) {
            guint reach = 0;
            if (leads_group(views, member, &reach) && reach == size &&
                !add_group(views, member, replace, error))
                return NULL;
        }
    }
    return g_steal_pointer(&views);
}

void program_views_free(ProgramViews *views)
{
    if (views == NULL)
        return;
    g_array_unref(views->groups);
    g_hash_table_unref(views->names);
    g_free(views->reaches);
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

static gboolean install_group(const Store *store, const Group *group, json_t *report,
                              ViewChanges *changes, GError **error)
{
    g_autoptr(GPtrArray) heads = recursion_heads(group->clauses);
    g_autoptr(GPtrArray) existing = g_ptr_array_new();
    for (guint i = 0; i < heads->len; i++) {
        const char *view = ((const Relation *)heads->pdata[i])->table;
        gboolean exists = FALSE;
        if (!store_has(store, view, &exists, error))
            return FALSE;
        g_ptr_array_add(exists ? existing : changes->added, (char *)view);
    }
    const Definition definition = {.clauses = group->clauses, .clause_views = group->names};
    Form form = FORM_VIEW;
    if (!definition_install(store, &definition, &form, error))
        return FALSE;
    g_ptr_array_extend(changes->replaced, existing, NULL, NULL);
    for (guint i = 0; i < heads->len; i++)
        json_array_append_new(report, describe(group, heads->pdata[i], form));
    return definition_tidy(store, &definition, error);
}

gboolean program_views_install(const ProgramViews *views, json_t *report, ViewChanges *changes,
                               GError **error)
{
    for (guint i = 0; i < views->groups->len; i++) {
        if (!install_group(views->program->store, &g_array_index(views->groups, Group, i), report,
                           changes, error))
            return FALSE;
    }
    return TRUE;
}
