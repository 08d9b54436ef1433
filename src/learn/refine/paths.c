#include "learn/refine/paths.h"

enum {
    PATH_LIMIT = 48,
};

typedef struct {
    const Task *task;
    int as_of;
    GArray *paths;
} Walker;

static void path_clear(void *path)
{
    g_ptr_array_unref(((Path *)path)->literals);
}

static gboolean same_columns(const ColumnList *a, const ColumnList *b)
{
    gboolean same = a->line == b->line && a->count == b->count;
    for (guint i = 0; same && i < a->count; i++)
        same = a->columns[i] == b->columns[i];
    return same;
}

/* Appends the literal of the far side of a join, and its cut. */
static void append_literal(const Walker *walker, Path *path, const Literal *from,
                           const ColumnList *near, const ColumnList *far)
{
    const TaskLine *line = task_line_of(walker->task, far);
    Literal *literal = literal_relation(line->relation);
    VarSet known = {{0}};
    for (guint i = 0; i < literal->arity; i++) {
        guint joined = 0;
        while (joined < far->count && far->columns[joined] != i)
            joined++;
        literal->args[i] = joined < far->count ? from->args[near->columns[joined]]
                                               : term_variable(path->next_variable++);
        if (joined < far->count)
            varset_add(&known, literal->args[i].variable);
    }
    g_ptr_array_add(path->literals, literal);
    path->end = literal;
    path->length++;

    const gboolean many = !path->went_up && task_function_for(walker->task, literal, known) == NULL;
    if (many) {
        path->many = path->many != NULL ? path->many : literal;
        path->fan_out *=
            MAX((double)line->rows / (double)MAX(task_line_of(walker->task, near)->rows, 1), 1);
    }
    for (guint i = 0; walker->as_of >= 0 && i < literal->arity; i++) {
        if (!(line->arguments[i].modes & MODE_DATED))
            continue;
        g_ptr_array_add(path->literals, literal_compare(literal->args[i], OP_LESS,
                                                        term_variable((guint)walker->as_of)));
        path->date = many ? (int)literal->args[i].variable : path->date;
    }
}

/* A copy of the path, up to but not including `end` if that is given. */
static Path copy_until(const Path *path, const Literal *end)
{
    Path copy = *path;
    copy.literals = body_new();
    copy.length -= end != NULL;
    for (guint i = 0; i < path->literals->len && body_at(path->literals, i) != end; i++) {
        g_ptr_array_add(copy.literals, literal_copy(body_at(path->literals, i)));
        if (body_at(path->literals, i) == path->many)
            copy.many = body_at(copy.literals, i);
    }
    return copy;
}

/* Coming back to a table only finds more of the same, and so does fanning out among the peers of
 * rows that were many already. A table that refers to itself is the exception. */
static gboolean leads_somewhere_new(const Walker *walker, const Path *path, const ColumnList *near,
                                    const ColumnList *far, gboolean up)
{
    if (far->line == near->line || path->length == 0)
        return TRUE;
    const gboolean from_peers =
        near->line == 0 && path->last_join->parent.line != path->last_join->columns.line;
    const gboolean back_home = far->line == 0 && up && !path->shared;
    const gboolean fans_out_again = !up && path->shared && path->many != NULL && path->went_up;
    return !from_peers && !back_home && !fans_out_again &&
           body_mentions(path->literals, task_line_of(walker->task, far)->relation) == 0;
}

static void step(const Walker *walker, const Path *path, guint number, gboolean up,
                 guint max_length)
{
    const Property *join = task_property_at(walker->task, number);
    const ColumnList *near = up ? &join->columns : &join->parent;
    const guint64 bit = G_GUINT64_CONSTANT(1) << ((2 * number + (guint)up) % 64);
    if (join->kind != PROPERTY_JOIN ||
        task_line_of(walker->task, near)->relation != path->end->relation || (path->joins & bit) ||
        (up && join == path->last_join && !path->went_up) ||
        path->next_variable + ARITY_LIMIT + 2 > VARIABLE_LIMIT)
        return;
    /* From a child to its parent's other children, the key is enough: the parent's row adds
     * nothing. */
    const gboolean sideways = !up && path->went_up && same_columns(&path->last_join->parent, near);
    if (path->length - (guint)sideways >= max_length)
        return;

    const ColumnList *far = up ? &join->parent : &join->columns;
    if (!leads_somewhere_new(walker, path, near, far, up))
        return;

    Path longer = copy_until(path, sideways ? path->end : NULL);
    longer.last_join = join;
    longer.went_up = up;
    longer.shared |= up;
    longer.joins |= bit;
    append_literal(walker, &longer, path->end, near, far);
    /* An example's siblings include itself, which without a date tells nothing new. */
    const gboolean itself =
        sideways && join == path->last_join && longer.length == 1 && longer.many == NULL;
    if (!itself && walker->paths->len < PATH_LIMIT &&
        (!longer.shared || longer.fan_out <= SHARED_FAN_OUT_LIMIT))
        g_array_append_val(walker->paths, longer);
    else
        path_clear(&longer);
}

static void extend(const Walker *walker, Path path, guint max_length)
{
    for (guint i = 0; i < walker->task->properties->len; i++) {
        step(walker, &path, i, TRUE, max_length);
        step(walker, &path, i, FALSE, max_length);
    }
}

GArray *paths_find(const Task *task, const Clause *context, guint first, guint max_length)
{
    const Walker walker = {task, task_as_of(task, context),
                           g_array_new(FALSE, FALSE, sizeof(Path))};
    g_array_set_clear_func(walker.paths, path_clear);
    g_autoptr(Body) none = body_new();
    for (guint i = first; i < context->body->len; i++) {
        if (body_at(context->body, i)->kind == LITERAL_RELATION)
            extend(&walker,
                   (Path){.literals = none,
                          .next_variable = clause_variable_limit(context),
                          .end = body_at(context->body, i),
                          .date = -1,
                          .fan_out = 1},
                   max_length);
    }
    for (guint i = 0; i < walker.paths->len; i++)
        extend(&walker, g_array_index(walker.paths, Path, i), max_length);
    return walker.paths;
}
