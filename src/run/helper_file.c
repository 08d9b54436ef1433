#include "run/helper_file.h"

#include "logic/helper.h"
#include "logic/typecheck.h"

const Relation *helper_file_find(const GPtrArray *helpers, const char *predicate, guint arity)
{
    for (guint i = 0; i < helpers->len; i++) {
        const Relation *helper = helpers->pdata[i];
        if (helper->arity == arity && g_str_equal(helper->predicate, predicate))
            return helper;
    }
    return NULL;
}

typedef struct {
    const RuleScope *known;
    GPtrArray *unknown; /* owns a Relation for each other predicate */
} Scan;

static const Relation *resolve_any(const char *predicate, guint arity, void *data,
                                   GError **error G_GNUC_UNUSED)
{
    const Scan *scan = data;
    g_autoptr(GError) ignored = NULL;
    const Relation *relation = scan->known->resolve(predicate, arity, scan->known->data, &ignored);
    if (relation == NULL && helper_file_find(scan->unknown, predicate, arity) == NULL)
        g_ptr_array_add(scan->unknown, relation_new(predicate, arity));
    return relation != NULL ? relation : helper_file_find(scan->unknown, predicate, arity);
}

/* A head that no other predicate uses is more likely a misspelled target. */
static gboolean is_defined_and_used(const GArray *rules, const Relation *relation)
{
    gboolean defined = FALSE;
    gboolean used = FALSE;
    for (guint i = 0; i < rules->len; i++) {
        const Clause *clause = g_array_index(rules, Rule, i).clause;
        defined |= clause->head->relation == relation;
        used |= clause->head->relation != relation && body_mentions(clause->body, relation) > 0;
    }
    return defined && used;
}

static gboolean has_same_name(const void *a, const void *b)
{
    return ((const Relation *)a)->predicate == ((const Relation *)b)->predicate;
}

GPtrArray *helper_file_declare(Task *task, Source *source, const RuleScope *known, GError **error)
{
    g_autoptr(GPtrArray) unknown = g_ptr_array_new_with_free_func((GDestroyNotify)relation_free);
    g_autoptr(GArray) rules = rules_new();
    if (!rules_read(source, &(RuleScope){resolve_any, &(Scan){known, unknown}, NULL}, rules, error))
        return NULL;
    source_rewind(source);
    GPtrArray *helpers = g_ptr_array_new();
    for (guint i = 0; i < unknown->len; i++) {
        const Relation *relation = unknown->pdata[i];
        if (is_defined_and_used(rules, relation) &&
            !g_ptr_array_find_with_equal_func(helpers, relation, has_same_name, NULL))
            g_ptr_array_add(helpers, helper_init(task_add_relation(task, relation->predicate,
                                                                   relation->arity)));
    }
    return helpers;
}

static gboolean check_definition(const Rule *rule, GError **error)
{
    const Relation *helper = rule->clause->head->relation;
    for (guint i = 0; i < helper->arity; i++) {
        if (helper->columns[i].type == COLUMN_UNKNOWN)
            return fail(error, ERROR_INPUT,
                        "no table fills argument %u of the helper %s, so it has no type", i + 1,
                        helper->predicate);
    }
    if (!clause_typecheck(rule->clause, literal_variables(rule->clause->head), rule->names, error))
        return FALSE;
    clause_fold(rule->clause);
    clause_renumber(rule->clause, NULL);
    return clause_binds_head(rule->clause) ||
           fail(error, ERROR_INPUT,
                "each variable in the head of the helper %s must also be in a predicate of the "
                "body that is not negated",
                helper->predicate);
}

static gboolean check_negations(const Clause *clause, const GPtrArray *helpers,
                                const Relation *target, GError **error)
{
    for (guint i = 0; i < clause->body->len; i++) {
        const Body *negated = body_at(clause->body, i)->body;
        if (negated != NULL && clause->head->relation != target &&
            body_mentions(negated, target) > 0)
            return fail(error, ERROR_INPUT,
                        "negation through recursion: this helper negates the target");
        for (guint j = 0; negated != NULL && j < helpers->len; j++) {
            const Relation *helper = helpers->pdata[j];
            if (body_mentions(negated, helper) > 0 && helper_recurs(helper, target))
                return fail(error, ERROR_INPUT,
                            "the helper %s is recursive, so it cannot be negated or aggregated",
                            helper->predicate);
        }
    }
    return TRUE;
}

static gboolean defines_helper(const GPtrArray *helpers, const Rule *rule)
{
    return g_ptr_array_find((GPtrArray *)helpers, rule->clause->head->relation, NULL);
}

gboolean helper_file_take(const GPtrArray *helpers, GArray *rules, const Relation *target,
                          GError **error)
{
    /* The rules' clauses are checked against the types that copies of them give. */
    for (guint i = 0; i < rules->len; i++) {
        const Rule *rule = &g_array_index(rules, Rule, i);
        if (defines_helper(helpers, rule))
            g_ptr_array_add(rule->clause->head->relation->definition, clause_copy(rule->clause));
    }
    helpers_infer_columns(helpers);
    for (guint i = 0; i < rules->len; i++) {
        const Rule *rule = &g_array_index(rules, Rule, i);
        if (!check_negations(rule->clause, helpers, target, error) ||
            (defines_helper(helpers, rule) && !check_definition(rule, error)))
            return error_locate(error, rule->place);
    }
    for (guint i = 0; i < helpers->len; i++)
        g_ptr_array_set_size(((const Relation *)helpers->pdata[i])->definition, 0);
    for (guint i = rules->len; i-- > 0;) {
        Rule *rule = &g_array_index(rules, Rule, i);
        if (!defines_helper(helpers, rule))
            continue;
        Theory *definition = rule->clause->head->relation->definition;
        g_ptr_array_insert(definition, 0, g_steal_pointer(&rule->clause));
        g_array_remove_index(rules, i);
    }
    return TRUE;
}
