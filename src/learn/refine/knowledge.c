#include "learn/refine/knowledge.h"

static gboolean is_about(const Task *task, const Property *property, const Literal *literal)
{
    return property->kind != PROPERTY_JOIN &&
           task_line_of(task, &property->columns)->relation == literal->relation;
}

static gboolean agree_on(const ColumnList *list, const Literal *a, const Literal *b)
{
    gboolean agree = a->relation == b->relation;
    for (guint i = 0; agree && i < list->count; i++)
        agree = term_equal(a->args[list->columns[i]], b->args[list->columns[i]]);
    return agree;
}

/* Whether the body has `literal` with these two terms in the property's columns. */
static gboolean has_variant(const Body *body, const Literal *literal, const Property *property,
                            Term first, Term second)
{
    g_autoptr(Literal) variant = literal_copy(literal);
    variant->args[property->columns.columns[0]] = first;
    variant->args[property->columns.columns[1]] = second;
    return g_ptr_array_find_with_equal_func((Body *)body, variant, (GEqualFunc)literal_equal, NULL);
}

static gboolean follows_by_transitivity(const Body *body, const Literal *literal,
                                        const Property *property, Term from, Term to)
{
    for (guint i = 0; i < body->len; i++) {
        if (body_at(body, i)->relation != literal->relation)
            continue;
        const Term via = body_at(body, i)->args[property->columns.columns[1]];
        if (has_variant(body, literal, property, from, via) &&
            has_variant(body, literal, property, via, to))
            return TRUE;
    }
    return FALSE;
}

/* A new variable numbers after the known ones, so of two mirror images the rising one is kept. That
 * is only safe if the modes allow both. */
static gboolean is_mirror_image(const Task *task, const Property *property, Term first, Term second)
{
    const Argument *arguments = task_line_of(task, &property->columns)->arguments;
    return arguments[property->columns.columns[0]].modes ==
               arguments[property->columns.columns[1]].modes &&
           term_is_variable(first) && term_is_variable(second) && first.variable > second.variable;
}

static gboolean is_ruled_out(const Task *task, const Property *property, const Clause *context,
                             const Literal *literal)
{
    const Body *body = context->body;
    if (property->kind == PROPERTY_FUNCTION) {
        /* A recursive call on the head's own inputs could only give the head's own outputs. */
        gboolean repeats = agree_on(&property->columns, literal, context->head);
        for (guint i = 0; i < body->len; i++)
            repeats |= agree_on(&property->columns, literal, body_at(body, i));
        return repeats && !task->relaxed;
    }
    const Term first = literal->args[property->columns.columns[0]];
    const Term second = literal->args[property->columns.columns[1]];
    switch (property->kind) {
    case PROPERTY_SYMMETRIC:
        return is_mirror_image(task, property, first, second) ||
               has_variant(body, literal, property, second, first);
    case PROPERTY_ANTISYMMETRIC:
        return has_variant(body, literal, property, second, first);
    case PROPERTY_TRANSITIVE:
        return follows_by_transitivity(body, literal, property, first, second);
    default:
        return term_equal(first, second);
    }
}

gboolean knowledge_allows(const Task *task, const Clause *context, const Literal *literal)
{
    gboolean has_function = FALSE;
    for (guint i = 0; i < task->properties->len; i++) {
        const Property *property = task_property_at(task, i);
        if (!is_about(task, property, literal))
            continue;
        if (is_ruled_out(task, property, context, literal))
            return FALSE;
        has_function |= property->kind == PROPERTY_FUNCTION;
    }
    const VarSet known = varset_union(literal_variables(context->head), body_bound(context->body));
    return !has_function || task->relaxed || task_function_for(task, literal, known) != NULL;
}

gboolean knowledge_can_relax(const Task *task)
{
    for (guint i = 0; i < task->properties->len; i++) {
        if (task_property_at(task, i)->kind == PROPERTY_FUNCTION)
            return !task->relaxed;
    }
    return FALSE;
}
