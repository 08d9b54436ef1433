#include "logic/helper.h"

#include "base/names.h"

Relation *helper_init(Relation *relation)
{
    relation->table = relation->predicate;
    relation->definition = theory_new();
    for (guint i = 0; i < relation->arity; i++)
        relation->columns[i].name = name_make("arg%u", i + 1);
    return relation;
}

static void add_helpers(const Body *body, GPtrArray *seen, GPtrArray *helpers)
{
    for (guint i = 0; i < body->len; i++) {
        const Literal *literal = body_at(body, i);
        Relation *relation = (Relation *)literal->relation;
        if (literal->body != NULL)
            add_helpers(literal->body, seen, helpers);
        if (relation == NULL || relation->definition == NULL ||
            g_ptr_array_find(seen, relation, NULL))
            continue;
        g_ptr_array_add(seen, relation);
        for (guint j = 0; j < relation->definition->len; j++)
            add_helpers(theory_at(relation->definition, j)->body, seen, helpers);
        g_ptr_array_add(helpers, relation);
    }
}

GPtrArray *theory_helpers(const Theory *theory)
{
    g_autoptr(GPtrArray) seen = g_ptr_array_new();
    GPtrArray *helpers = g_ptr_array_new();
    for (guint i = 0; i < theory->len; i++)
        add_helpers(theory_at(theory, i)->body, seen, helpers);
    return helpers;
}

static gboolean closes_a_cycle(const Relation *helper, const Relation *target)
{
    g_autoptr(GPtrArray) used = theory_helpers(helper->definition);
    return g_ptr_array_find(used, helper, NULL) || theory_mentions(helper->definition, target);
}

gboolean helper_recurs(const Relation *helper, const Relation *target)
{
    g_autoptr(GPtrArray) used = theory_helpers(helper->definition);
    gboolean recurs = closes_a_cycle(helper, target);
    for (guint i = 0; !recurs && i < used->len; i++)
        recurs = closes_a_cycle(used->pdata[i], target);
    return recurs;
}

static Theory *gather(const Theory *theory, gboolean only_recurring)
{
    g_autoptr(GPtrArray) helpers = theory_helpers(theory);
    Theory *clauses = g_ptr_array_new();
    g_ptr_array_extend(clauses, (Theory *)theory, NULL, NULL);
    for (guint i = 0; i < helpers->len; i++) {
        const Relation *helper = helpers->pdata[i];
        if (!only_recurring || helper_recurs(helper, theory_at(theory, 0)->head->relation))
            g_ptr_array_extend(clauses, helper->definition, NULL, NULL);
    }
    return clauses;
}

Theory *theory_with_helpers(const Theory *theory)
{
    return gather(theory, FALSE);
}

Theory *theory_group(const Theory *theory)
{
    return gather(theory, TRUE);
}

gboolean theory_needs_fixpoint(const Theory *theory)
{
    g_autoptr(Theory) group = theory_group(theory);
    return group->len > theory->len || theory_is_recursive(theory);
}

guint theory_size(const Theory *theory)
{
    g_autoptr(Theory) clauses = theory_with_helpers(theory);
    return theory_own_size(clauses);
}

/* Widening by another type adds a digit, and must not do so on every pass. */
static void widen(Column *column, const Column *source)
{
    Column alike = *source;
    if (column->type == COLUMN_DECIMAL && source->type == COLUMN_INTEGER) {
        alike.type = COLUMN_DECIMAL;
        alike.width += alike.width > 0;
    }
    column_widen(column, &alike);
}

static void widen_head(const Clause *clause)
{
    const Column *sources[VARIABLE_LIMIT];
    body_columns(clause->body, sources);
    for (guint i = 0; i < clause->head->arity; i++) {
        const Term term = clause->head->args[i];
        Column *column = &clause->head->relation->columns[i];
        const Column *source = term_is_variable(term) ? sources[term.variable] : NULL;
        if (source != NULL &&
            (column->type == COLUMN_UNKNOWN || column_kind(column) == column_kind(source)))
            widen(column, source);
    }
}

void theory_widen_heads(const Theory *clauses)
{
    /* In a recursion, a type may have to pass through every clause. */
    for (guint pass = 0; pass < clauses->len; pass++) {
        for (guint i = 0; i < clauses->len; i++)
            widen_head(theory_at(clauses, i));
    }
}

void helpers_infer_columns(const GPtrArray *helpers)
{
    g_autoptr(Theory) clauses = g_ptr_array_new();
    for (guint i = 0; i < helpers->len; i++)
        g_ptr_array_extend(clauses, ((const Relation *)helpers->pdata[i])->definition, NULL, NULL);
    theory_widen_heads(clauses);
}
