#include "learn/refine/shapes.h"

enum { SHAPES_PER_LITERAL = 256 };

/* A variable of the literal that a constant or an equality may test. */
typedef struct {
    guint variable;
    const Column *column;
    gboolean constant;
    gboolean equates; /* tied, with mode `o` */
    gboolean tied;
    int choice; /* FREE, CONSTANT, or the earlier position that it equals */
} Position;

enum { FREE = -1, CONSTANT = -2 };

typedef struct {
    Pack *pack; /* NULL to count only */
    Position positions[ARITY_LIMIT];
    guint n_positions;
    guint n_shapes;
} Enumeration;

static void emit(Enumeration *enumeration)
{
    enumeration->n_shapes++;
    if (enumeration->pack == NULL)
        return;
    Shape *shape = pack_add_shape(enumeration->pack, SHAPE_EQUAL);
    for (guint i = 0; i < enumeration->n_positions; i++) {
        const Position *position = &enumeration->positions[i];
        if (position->choice == CONSTANT)
            shape_add_slot(shape, position->variable, position->column);
        else if (position->choice != FREE)
            g_ptr_array_add(
                shape->tests,
                literal_compare(term_variable(position->variable), OP_EQUAL,
                                term_variable(enumeration->positions[position->choice].variable)));
    }
}

/* Makes exactly `left` more choices other than FREE, among the positions from `at` on. */
static void enumerate(Enumeration *enumeration, guint at, guint left)
{
    if (left > enumeration->n_positions - at ||
        (enumeration->pack == NULL && enumeration->n_shapes > SHAPES_PER_LITERAL))
        return;
    if (at == enumeration->n_positions) {
        emit(enumeration);
        return;
    }
    Position *position = &enumeration->positions[at];
    position->choice = CONSTANT;
    if (left > 0 && position->constant)
        enumerate(enumeration, at + 1, left - 1);
    for (guint i = 0; left > 0 && position->equates && i < at; i++) {
        const Position *earlier = &enumeration->positions[i];
        position->choice = (int)i;
        if (earlier->tied && earlier->choice == FREE &&
            column_joins(earlier->column, position->column))
            enumerate(enumeration, at + 1, left - 1);
    }
    position->choice = FREE;
    enumerate(enumeration, at + 1, left);
}

static guint occurrences(const Literal *literal, guint end, Term term)
{
    guint count = 0;
    for (guint i = 0; i < end; i++)
        count += (guint)term_equal(literal->args[i], term);
    return count;
}

gboolean shapes_add_constants(Pack *pack, const Task *task, const TaskLine *line, guint first_fresh)
{
    const Literal *literal = body_at(pack->base->body, pack->base->body->len - 1);
    const Column *columns[VARIABLE_LIMIT];
    clause_columns(pack->base, columns);
    Enumeration enumeration = {.pack = NULL};
    for (guint i = 0; i < literal->arity; i++) {
        const Term term = literal->args[i];
        const guint modes = line->arguments[i].modes;
        const gboolean tied = task_tied_argument(task, line, i) >= 0;
        if (term_is_variable(term) &&
            (tied ? occurrences(literal, i, term) == 0
                  : (modes & MODE_CONSTANT) && term.variable >= first_fresh &&
                        occurrences(literal, literal->arity, term) == 1))
            enumeration.positions[enumeration.n_positions++] =
                (Position){term.variable,
                           columns[term.variable],
                           (modes & MODE_CONSTANT) != 0,
                           tied && (modes & MODE_OLD),
                           tied,
                           FREE};
    }

    guint size = 0;
    for (; size <= MIN(enumeration.n_positions, SLOT_LIMIT); size++) {
        enumeration.pack = NULL;
        enumerate(&enumeration, 0, size);
        const guint n_shapes = enumeration.n_shapes;
        if (size > 1 && n_shapes > SHAPES_PER_LITERAL)
            break;
        enumeration.pack = pack;
        enumerate(&enumeration, 0, size);
        enumeration.n_shapes = n_shapes;
    }
    return size > enumeration.n_positions;
}

gboolean shapes_touch_all(const GArray *parts, VarSet variables)
{
    for (guint i = 0; parts != NULL && i < parts->len; i++) {
        if (!varset_meets(g_array_index(parts, VarSet, i), variables))
            return FALSE;
    }
    return TRUE;
}

static void add_slot_shape(Pack *pack, ShapeKind kind, guint number, const Variable *variable)
{
    shape_add_slot(pack_add_shape(pack, kind), number, variable->column);
}

static void add_test(Pack *pack, Literal *test)
{
    g_ptr_array_add(pack_add_shape(pack, SHAPE_EQUAL)->tests, test);
}

/* Whether the variable's relation has more constant columns than shapes_add_constants() combines.
 */
static gboolean is_in_wide_relation(const Task *task, const Variable *variable)
{
    for (guint i = 0; i < task->lines->len; i++) {
        const TaskLine *line = task_line_at(task, i);
        guint n_constants = 0;
        gboolean has_column = FALSE;
        for (guint j = 0; j < line->relation->arity; j++) {
            n_constants += (line->arguments[j].modes & MODE_CONSTANT) != 0;
            has_column |= &line->relation->columns[j] == variable->column;
        }
        if (has_column && n_constants > SLOT_LIMIT)
            return TRUE;
    }
    return FALSE;
}

static void add_tests_on_one(Pack *pack, const Task *task, guint number, const Variable *variable,
                             gboolean fresh)
{
    if (variable->modes & MODE_THRESHOLD) {
        add_slot_shape(pack, SHAPE_AT_LEAST, number, variable);
        add_slot_shape(pack, SHAPE_BELOW, number, variable);
    }
    if ((variable->modes & MODE_CONSTANT) && !fresh &&
        (is_in_wide_relation(task, variable) || (variable->head && task->recursive)))
        add_slot_shape(pack, SHAPE_EQUAL, number, variable);
    if ((variable->modes & MODE_CONSTANT) && task->negation)
        add_slot_shape(pack, SHAPE_UNEQUAL, number, variable);
    for (guint i = 0; i < task->constants->len; i++) {
        const TypeConstant *constant = &g_array_index(task->constants, TypeConstant, i);
        if (constant->type_name != variable->column->type_name)
            continue;
        const Term value = term_constant(variable->column, constant->text);
        add_test(pack, literal_compare(term_variable(number), OP_EQUAL, value));
        if (task->negation)
            add_test(pack, literal_compare(term_variable(number), OP_UNEQUAL, value));
    }
    if ((variable->modes & MODE_MISSING) && !variable->head) {
        add_test(pack, literal_missing(term_variable(number), OP_EQUAL));
        add_test(pack, literal_missing(term_variable(number), OP_UNEQUAL));
    }
}

static void add_tests_on_two(Pack *pack, const Task *task, const Variables *variables, guint first,
                             guint second)
{
    const Variable *a = &variables->at[first];
    const Variable *b = &variables->at[second];
    const Term x = term_variable(first);
    const Term y = term_variable(second);
    const guint shared = a->modes & b->modes;
    const gboolean joins = column_joins(a->column, b->column);
    if ((shared & MODE_THRESHOLD) && joins) {
        add_test(pack, literal_compare(x, OP_LESS, y));
        add_test(pack, literal_compare(y, OP_LESS, x));
        add_test(pack, literal_compare(x, OP_AT_MOST, y));
        add_test(pack, literal_compare(y, OP_AT_MOST, x));
    }
    if ((shared & MODE_EQUALITY) && joins)
        add_test(pack, literal_compare(y, OP_EQUAL, x));
    if (task->negation && joins &&
        ((shared & MODE_EQUALITY) || ((a->head || a->old) && (b->head || b->old))))
        add_test(pack, literal_compare(x, OP_UNEQUAL, y));
}

void shapes_add_tests(Pack *pack, const Task *task, const GArray *parts, guint first_fresh)
{
    Variables variables;
    variables_describe(&variables, task, pack->base);
    for (guint second = first_fresh; second < variables.count; second++) {
        if (variables.at[second].column == NULL)
            continue;
        VarSet one = {{0}};
        varset_add(&one, second);
        if (shapes_touch_all(parts, one))
            add_tests_on_one(pack, task, second, &variables.at[second], parts == NULL);
        for (guint first = 0; first < second; first++) {
            VarSet two = one;
            varset_add(&two, first);
            if (variables.at[first].column != NULL && shapes_touch_all(parts, two))
                add_tests_on_two(pack, task, &variables, first, second);
        }
    }
}
