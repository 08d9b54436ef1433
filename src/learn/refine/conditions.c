#include "learn/refine/conditions.h"

#include "learn/refine/aggregates.h"

enum {
    AGGREGATES_PER_PACK = 32,
    PATH_LENGTH = 3,
    BRANCH_LENGTH = 2,    /* of a path that starts from an earlier condition's rows */
    COMPARED_COLUMNS = 6, /* of one table */
};

typedef struct {
    const Task *task;
    const Clause *context;
    const Literal *anchor;
    int as_of;
    GPtrArray *extensions;
} Generator;

GArray *conditions_attributes(const Task *task, const Literal *literal, guint modes, ValueKind kind)
{
    GArray *attributes = g_array_new(FALSE, FALSE, sizeof(Attribute));
    guint line = 0;
    while (task_line_at(task, line)->relation != literal->relation)
        line++;
    for (guint i = 0; i < literal->arity; i++) {
        const Attribute attribute = {literal->args[i], &literal->relation->columns[i],
                                     &task_line_at(task, line)->arguments[i]};
        if ((attribute.argument->modes & modes) &&
            (kind == KIND_NONE || column_kind(attribute.column) == kind))
            g_array_append_val(attributes, attribute);
    }
    return attributes;
}

static const Attribute *attribute_at(const GArray *attributes, guint position)
{
    return &g_array_index(attributes, Attribute, position);
}

static Shape *add_slot(Pack *pack, ShapeKind kind, guint variable, const Column *column)
{
    Shape *shape = pack_add_shape(pack, kind);
    shape->convex = TRUE;
    shape_add_slot(shape, variable, column);
    return shape;
}

void conditions_add_threshold(Pack *pack, ShapeKind kind, Literal *computation)
{
    g_ptr_array_add(add_slot(pack, kind, computation->args[0].variable, &COMPUTED_COLUMN)->tests,
                    computation);
}

void conditions_add_comparisons(Pack *pack, const Literal *computation, Term value, Term other)
{
    for (Operator op = OP_LESS; op <= OP_AT_LEAST; op++) {
        Shape *shape = pack_add_shape(pack, SHAPE_EQUAL);
        if (computation != NULL)
            g_ptr_array_add(shape->tests, literal_copy(computation));
        g_ptr_array_add(shape->tests, literal_compare(value, op, other));
    }
}

static void add_column_tests(const Generator *generator, Pack *pack, const Literal *literal,
                             gboolean many)
{
    g_autoptr(GArray) attributes =
        conditions_attributes(generator->task, literal, G_MAXUINT, KIND_NONE);
    for (guint i = 0; i < attributes->len; i++) {
        const Attribute *attribute = attribute_at(attributes, i);
        const guint modes = attribute->argument->modes;
        const guint variable = attribute->term.variable;
        if (modes & MODE_CONSTANT)
            add_slot(pack, SHAPE_EQUAL, variable, attribute->column)->variety =
                attribute->argument->n_values;
        if ((modes & MODE_CONSTANT) && generator->task->negation &&
            attribute->argument->n_values > 2)
            add_slot(pack, SHAPE_UNEQUAL, variable, attribute->column)->variety =
                attribute->argument->n_values;
        for (Operator op = OP_EQUAL; (modes & MODE_MISSING) && op <= OP_UNEQUAL; op++)
            g_ptr_array_add(pack_add_shape(pack, SHAPE_EQUAL)->tests,
                            literal_missing(attribute->term, op));
        /* Under AS_OF a date counts by its age: a rule on the date itself would not outlive its
         * time. */
        if (!(modes & MODE_THRESHOLD) ||
            (generator->as_of >= 0 && column_kind(attribute->column) == KIND_DATE))
            continue;
        add_slot(pack, many ? SHAPE_AT_LEAST : SHAPE_SPLIT, variable, attribute->column);
        if (many)
            add_slot(pack, SHAPE_BELOW, variable, attribute->column);
    }
}

/* The days from each date of `literal` to each of the example's own, or under AS_OF to that one. */
static Body *gaps_of(const Generator *generator, const Literal *literal, Term result)
{
    g_autoptr(GArray) from =
        conditions_attributes(generator->task, literal, MODE_THRESHOLD | MODE_DATED, KIND_DATE);
    g_autoptr(GArray) to = conditions_attributes(generator->task, generator->anchor,
                                                 MODE_THRESHOLD | MODE_DATED, KIND_DATE);
    Body *gaps = body_new();
    for (guint i = 0; i < MIN(from->len, COMPARED_COLUMNS); i++) {
        for (guint j = 0; j < MIN(to->len, COMPARED_COLUMNS); j++) {
            const Term start = attribute_at(from, i)->term;
            const Term end = attribute_at(to, j)->term;
            if (literal == generator->anchor
                    ? i < j
                    : generator->as_of < 0 || (int)end.variable == generator->as_of)
                g_ptr_array_add(gaps, literal_days(start, end, result));
        }
    }
    return gaps;
}

static void add_gap_tests(const Generator *generator, Pack *pack, const Literal *literal,
                          gboolean many)
{
    g_autoptr(Body) gaps =
        gaps_of(generator, literal, term_variable(clause_variable_limit(pack->base)));
    for (guint i = 0; i < gaps->len; i++) {
        conditions_add_threshold(pack, many ? SHAPE_AT_LEAST : SHAPE_SPLIT,
                                 literal_copy(body_at(gaps, i)));
        if (many)
            conditions_add_threshold(pack, SHAPE_BELOW, literal_copy(body_at(gaps, i)));
    }
}

/* Compares the numbers of `literal` with the example's own, and with the days between its dates. */
static void add_comparisons(const Generator *generator, Pack *pack, const Literal *literal)
{
    g_autoptr(GArray) theirs =
        conditions_attributes(generator->task, literal, MODE_THRESHOLD, KIND_NUMBER);
    g_autoptr(GArray) own =
        conditions_attributes(generator->task, generator->anchor, MODE_THRESHOLD, KIND_NUMBER);
    const Term days = term_variable(clause_variable_limit(pack->base));
    g_autoptr(Body) gaps = gaps_of(generator, generator->anchor, days);
    for (guint i = 0; i < MIN(theirs->len, COMPARED_COLUMNS); i++) {
        const Attribute *their = attribute_at(theirs, i);
        for (guint j = literal == generator->anchor ? i + 1 : 0;
             j < MIN(own->len, COMPARED_COLUMNS); j++) {
            if (column_joins(their->column, attribute_at(own, j)->column))
                conditions_add_comparisons(pack, NULL, their->term, attribute_at(own, j)->term);
        }
        for (guint j = 0; j < gaps->len && their->column->type == COLUMN_INTEGER; j++)
            conditions_add_comparisons(pack, body_at(gaps, j), days, their->term);
    }
}

static Pack *add_extension(const Generator *generator, Tier tier, const Path *path)
{
    Extension *extension = extension_new(generator->context);
    Body *body = extension->pack->base->body;
    extension->tier = tier;
    if (path != NULL) {
        g_ptr_array_extend_and_steal(body, body_copy(path->literals));
        extension->literal = body_at(body, extension->first_new);
        pack_add_shape(extension->pack, SHAPE_EQUAL);
    }
    g_ptr_array_add(generator->extensions, extension);
    return extension->pack;
}

static void add_path(const Generator *generator, const Path *path, gboolean from_many)
{
    const gboolean many = from_many || path->many != NULL;
    Pack *pack = add_extension(generator, TIER_PATH, path);
    add_column_tests(generator, pack, path->end, many);
    add_gap_tests(generator, pack, path->end, many);
    if (!many)
        add_comparisons(generator, add_extension(generator, TIER_DERIVED, path), path->end);
}

/* A part that matches at most one row needs no refining: another condition on that row can simply
 * take the same path again, and the two are merged in the end. */
static gboolean has_many_rows(const Task *task, const Clause *context)
{
    VarSet known = task_given(task, context);
    for (guint i = 1; i < context->body->len; i++) {
        const Literal *literal = body_at(context->body, i);
        if (literal->kind == LITERAL_RELATION && task_function_for(task, literal, known) == NULL)
            return TRUE;
        known = varset_union(known, literal_variables(literal));
    }
    return FALSE;
}

static void refine_part(const Generator *generator)
{
    const Body *body = generator->context->body;
    Pack *pack = add_extension(generator, TIER_PATH, NULL);
    for (guint i = 1; i < body->len; i++) {
        if (body_at(body, i)->kind != LITERAL_RELATION)
            continue;
        add_column_tests(generator, pack, body_at(body, i), TRUE);
        add_gap_tests(generator, pack, body_at(body, i), TRUE);
    }
    const VarSet own =
        varset_minus(body_bound(body), task_given(generator->task, generator->context));
    g_autoptr(GArray) paths = paths_find(generator->task, generator->context, 1, BRANCH_LENGTH);
    for (guint i = 0; i < paths->len; i++) {
        const Path *path = &g_array_index(paths, Path, i);
        if (varset_meets(literal_variables(body_at(path->literals, 0)), own) &&
            body_mentions(body, path->end->relation) == 0 && (path->many == NULL || !path->shared))
            add_path(generator, path, TRUE);
    }
}

/* A path may have hundreds. They go into several packs, which threads can share. */
static void add_aggregates(const Generator *generator, const Path *path)
{
    g_autoptr(Pack) all = pack_new(clause_copy(generator->context));
    aggregates_add(all, generator->task, path);
    while (all->shapes->len > 0) {
        Pack *pack = add_extension(generator, TIER_DERIVED, NULL);
        while (all->shapes->len > 0 && pack->shapes->len < AGGREGATES_PER_PACK)
            g_ptr_array_add(pack->shapes, g_ptr_array_steal_index(all->shapes, 0));
    }
}

static void refine_anchor(const Generator *generator)
{
    Pack *own = add_extension(generator, TIER_OWN, NULL);
    add_column_tests(generator, own, generator->anchor, FALSE);
    add_gap_tests(generator, own, generator->anchor, FALSE);
    add_comparisons(generator, add_extension(generator, TIER_DERIVED, NULL), generator->anchor);

    g_autoptr(GArray) paths = paths_find(generator->task, generator->context, 0, PATH_LENGTH);
    for (guint i = 0; i < paths->len; i++) {
        const Path *path = &g_array_index(paths, Path, i);
        add_path(generator, path, FALSE);
        if (path->many != NULL)
            add_aggregates(generator, path);
    }
}

GPtrArray *conditions_generate(const Task *task, const Clause *context)
{
    const Generator generator = {task, context, body_at(context->body, 0),
                                 task_as_of(task, context), extensions_new()};
    if (context->body->len == 1)
        refine_anchor(&generator);
    else if (has_many_rows(task, context))
        refine_part(&generator);
    return generator.extensions;
}
