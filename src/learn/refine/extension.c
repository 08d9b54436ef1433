#include "learn/refine/extension.h"

#include "learn/refine/knowledge.h"
#include "learn/refine/shapes.h"
#include "logic/canonical.h"
#include "logic/subsume.h"

enum { PART_LIMIT = 3 };

typedef struct {
    const Task *task;
    const Clause *context;
    Variables variables; /* the context's */
    GArray *parts;       /* VarSet: each part's own variables */
    GPtrArray *extensions;
    Extension *tests; /* the one that adds no relation literal */
    GPtrArray *crowded;

    /* While the literals of one line are listed. */
    const TaskLine *line;
    Literal *literal; /* under construction */
    GHashTable *seen;
    Theory *bases; /* the context with each of them */
} Generator;

static void extension_free(void *data)
{
    g_autofree Extension *extension = data;
    pack_free(extension->pack);
}

static Extension *extension_new(const Clause *context)
{
    Extension *extension = g_new0(Extension, 1);
    extension->pack = pack_new(clause_copy(context));
    return extension;
}

static gboolean is_fresh(const Generator *generator, Term term)
{
    return term_is_variable(term) && term.variable >= generator->variables.count;
}

static gboolean is_connected(const Generator *generator)
{
    gboolean linked = FALSE;
    for (guint i = 0; i < generator->literal->arity; i++)
        linked |= !is_fresh(generator, generator->literal->args[i]);
    return linked && shapes_touch_all(generator->parts, literal_variables(generator->literal));
}

/* Negation of an independent literal comes for free, as the complement of its counts. */
static void add_negated(const Generator *generator, const Literal *literal)
{
    if (!generator->task->negation || generator->parts->len == 0 ||
        generator->line->relation == generator->task->target.relation)
        return;
    Body *body = body_new();
    g_ptr_array_add(body, literal_copy(literal));
    g_ptr_array_add(pack_add_shape(generator->tests->pack, SHAPE_EQUAL)->tests, literal_not(body));
}

static void add_extension(const Generator *generator, const Clause *base)
{
    Extension *extension = extension_new(base);
    extension->literal = body_at(extension->pack->base->body, base->body->len - 1);
    for (guint i = 0; i < extension->literal->arity; i++) {
        const Argument *argument = &generator->line->arguments[i];
        extension->tied |= task_tied_argument(generator->task, generator->line, i) >= 0;
        if (!is_fresh(generator, extension->literal->args[i]))
            continue;
        extension->opens |= (argument->modes & (MODE_NEW | MODE_FIXED | MODE_THRESHOLD)) != 0;
        if ((argument->modes & (MODE_FIXED | MODE_NEW)) == MODE_FIXED)
            extension->fixes = argument->name;
    }
    extension->exhaustive = shapes_add_constants(extension->pack, generator->task, generator->line,
                                                 generator->variables.count);
    shapes_add_tests(extension->pack, generator->task, NULL, generator->variables.count);

    const gboolean redundant = clause_has_redundant_literal(base);
    if (!redundant)
        add_negated(generator, extension->literal);
    if (redundant && extension->pack->shapes->len == 1)
        extension_free(extension);
    else
        g_ptr_array_add(generator->extensions, extension);
}

static void list_literal(const Generator *generator)
{
    if (!is_connected(generator) || literal_equal(generator->literal, generator->context->head) ||
        !knowledge_allows(generator->task, generator->context, generator->literal))
        return;
    g_autoptr(Clause) base = clause_copy(generator->context);
    g_ptr_array_add(base->body, literal_copy(generator->literal));
    if (g_hash_table_add(generator->seen, canonical_key(base)))
        g_ptr_array_add(generator->bases, g_steal_pointer(&base));
}

/* The variables, of the context or of earlier columns, that the modes allow in a column. */
static VarSet known_choices(const Generator *generator, guint column)
{
    const Column *own = &generator->line->relation->columns[column];
    const guint modes = generator->line->arguments[column].modes;
    const int fixed =
        modes & MODE_FIXED
            ? variables_find_fixed(&generator->variables, generator->line->arguments[column].name)
            : -1;
    VarSet choices = {{0}};
    for (guint i = 0; i < generator->variables.count; i++) {
        const Variable *variable = &generator->variables.at[i];
        if (((variable->head && (modes & MODE_INPUT)) || (variable->old && (modes & MODE_OLD)) ||
             (int)i == fixed) &&
            column_joins(variable->column, own))
            varset_add(&choices, i);
    }
    for (guint i = 0; (modes & MODE_OLD) && i < column; i++) {
        const Term term = generator->literal->args[i];
        if (is_fresh(generator, term) &&
            (generator->line->arguments[i].modes & (MODE_NEW | MODE_FIXED)) &&
            column_joins(&generator->line->relation->columns[i], own))
            varset_add(&choices, term.variable);
    }
    return choices;
}

static gboolean allows_fresh(const Generator *generator, guint column)
{
    const guint modes = generator->line->arguments[column].modes;
    if (modes & (MODE_NEW | MODE_CONSTANT | MODE_THRESHOLD | MODE_EQUALITY | MODE_MISSING))
        return TRUE;
    return (modes & MODE_FIXED) &&
           task_head_argument(generator->task, generator->line, column) < 0 &&
           variables_find_fixed(&generator->variables, generator->line->arguments[column].name) < 0;
}

/* Tries every choice for the columns from `column` on. `next` is the next unused variable, and up
 * to `joins` more columns may take one that is in use. */
static void fill_columns(const Generator *generator, guint column, guint next, guint joins)
{
    Literal *literal = generator->literal;
    if (generator->bases->len > LITERALS_PER_LINE)
        return;
    if (column == literal->arity) {
        list_literal(generator);
        return;
    }
    const int argument = task_head_argument(generator->task, generator->line, column);
    if (argument >= 0) {
        literal->args[column] = generator->context->head->args[argument];
        fill_columns(generator, column + 1, next, joins);
        if (task_line_is_tied(generator->line))
            return;
    }
    if (allows_fresh(generator, column)) {
        literal->args[column] = term_variable(next);
        fill_columns(generator, column + 1, next + 1, joins);
    }
    const VarSet choices = joins > 0 ? known_choices(generator, column) : (VarSet){{0}};
    VARSET_FOREACH (variable, &choices) {
        literal->args[column] = term_variable(variable);
        fill_columns(generator, column + 1, next, joins - 1);
    }
}

/* The context with each literal of the line that has up to so many joins. It stops at one more
 * than LITERALS_PER_LINE. */
static Theory *list_bases(Generator *generator, guint max_joins)
{
    g_autoptr(Literal) literal = literal_relation(generator->line->relation);
    generator->literal = literal;
    generator->bases = theory_new();
    fill_columns(generator, 0, generator->variables.count, max_joins);
    generator->literal = NULL;
    g_hash_table_remove_all(generator->seen);
    return g_steal_pointer(&generator->bases);
}

/* The first of too many literals all have new variables in their first columns, which is where a
 * key tends to be. So those with few joins are taken instead. */
static Theory *list_simplest_bases(Generator *generator)
{
    g_autoptr(Theory) fewer = theory_new();
    for (guint joins = 1;; joins++) {
        g_autoptr(Theory) more = list_bases(generator, joins);
        if (more->len > LITERALS_PER_LINE)
            return fewer->len > 0 ? g_steal_pointer(&fewer) : g_steal_pointer(&more);
        g_ptr_array_unref(fewer);
        fewer = g_steal_pointer(&more);
    }
}

static void add_line(Generator *generator, const TaskLine *line)
{
    if (generator->variables.count + line->relation->arity > VARIABLE_LIMIT / 2)
        return;
    generator->line = line;
    g_autoptr(Theory) bases = list_bases(generator, line->relation->arity);
    if (bases->len > LITERALS_PER_LINE) {
        g_ptr_array_unref(bases);
        bases = list_simplest_bases(generator);
        if (!g_ptr_array_find(generator->crowded, line->relation, NULL))
            g_ptr_array_add(generator->crowded, line->relation);
    }
    for (guint i = 0; i < bases->len; i++)
        add_extension(generator, theory_at(bases, i));
}

GPtrArray *extensions_generate(const Task *task, const Clause *context, GPtrArray *crowded)
{
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(VarSet));
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Generator generator = {.task = task,
                           .context = context,
                           .parts = parts,
                           .crowded = crowded,
                           .seen = seen,
                           .extensions = g_ptr_array_new_with_free_func(extension_free),
                           .tests = extension_new(context)};
    variables_describe(&generator.variables, task, context);
    const VarSet head = literal_variables(context->head);
    g_autoptr(GPtrArray) bodies = body_split(context->body, head);
    for (guint i = 0; i < bodies->len; i++) {
        const VarSet own = varset_minus(body_variables(bodies->pdata[i]), head);
        g_array_append_val(parts, own);
    }

    shapes_add_tests(generator.tests->pack, task, parts, 0);
    for (guint i = 0; i < task->lines->len; i++)
        add_line(&generator, task_line_at(task, i));
    if (task->recursive)
        add_line(&generator, &task->target);
    if (generator.tests->pack->shapes->len > 0)
        g_ptr_array_add(generator.extensions, generator.tests);
    else
        extension_free(generator.tests);
    for (guint i = 0; i < generator.extensions->len; i++) {
        Extension *extension = generator.extensions->pdata[i];
        extension->n_variables = pack_variable_limit(extension->pack);
    }
    return generator.extensions;
}

guint extension_added_length(const Extension *extension, const Shape *shape)
{
    guint added = (guint)(extension->literal != NULL) + (shape->kind != SHAPE_EQUAL);
    for (guint i = 0; i < shape->tests->len; i++) {
        const Literal *test = body_at(shape->tests, i);
        added += test->kind != LITERAL_COMPARE || test->op != OP_EQUAL;
    }
    return added;
}

guint extensions_max_parts(const Task *task)
{
    guint most = 2; /* a comparison */
    for (guint i = 0; i < task->lines->len; i++) {
        const TaskLine *line = task_line_at(task, i);
        guint joins = 0;
        for (guint j = 0; j < line->relation->arity; j++)
            joins += (line->arguments[j].modes & MODE_OLD) != 0;
        most = MAX(most, joins);
    }
    return MIN(most, PART_LIMIT);
}
