#include "learn/refine/aggregates.h"

#include "learn/refine/conditions.h"

enum {
    NUMBER_LIMIT = 4,   /* columns of the path's last table that are summed and so on */
    FILTER_LIMIT = 16,  /* values of categories */
    COMPARED_LIMIT = 3, /* numbers of the example's own row */
};

static const char *const WINDOWS[] = {"7", "30", "90", "365"}; /* in days */

typedef struct {
    Pack *pack;
    const Task *task;
    const Path *path;
    Term age; /* of the path's dated row */
    Term result;
    GArray *numbers; /* Attribute */
} Aggregator;

static Literal *aggregate(const Aggregator *aggregator, Function function, Term value,
                          const Body *rows)
{
    return literal_aggregate(function, value, body_copy(rows), aggregator->result);
}

static void add(const Aggregator *aggregator, Function function, Term value, const Body *rows)
{
    conditions_add_threshold(aggregator->pack, SHAPE_SPLIT,
                             aggregate(aggregator, function, value, rows));
}

/* The functions of one column come together, so that the memory engine finds them in one pass. */
static void add_statistics(const Aggregator *aggregator, const Body *rows, Function last)
{
    for (guint i = 0; i < aggregator->numbers->len; i++) {
        for (Function function = FUNCTION_SUM; function <= last; function++)
            add(aggregator, function, g_array_index(aggregator->numbers, Attribute, i).term, rows);
    }
}

static Literal *age_of_row(const Aggregator *aggregator)
{
    const Term as_of = term_variable((guint)task_as_of(aggregator->task, aggregator->pack->base));
    return literal_days(term_variable((guint)aggregator->path->date), as_of, aggregator->age);
}

static Body *within(const Aggregator *aggregator, const Body *rows, const char *days)
{
    Body *recent = body_copy(rows);
    g_ptr_array_add(recent, age_of_row(aggregator));
    g_ptr_array_add(recent, literal_compare(aggregator->age, OP_AT_MOST,
                                            term_constant(&COMPUTED_COLUMN, days)));
    return recent;
}

/* How many rows there are in each window, and how long ago the last was. */
static void add_recency(const Aggregator *aggregator, const Body *rows, gboolean with_statistics)
{
    if (aggregator->path->date < 0)
        return;
    for (gsize i = 0; i < G_N_ELEMENTS(WINDOWS); i++) {
        g_autoptr(Body) recent = within(aggregator, rows, WINDOWS[i]);
        add(aggregator, FUNCTION_COUNT, aggregator->result, recent);
        if (with_statistics)
            add_statistics(aggregator, recent, FUNCTION_MAX);
    }
    g_autoptr(Body) aged = body_copy(rows);
    g_ptr_array_add(aged, age_of_row(aggregator));
    add(aggregator, FUNCTION_MIN, aggregator->age, aged);
}

/* The key of the first table with many rows, if later tables multiply those: counting it counts
 * "orders that hold a recalled product" rather than such items. */
static gboolean find_outer_key(const Aggregator *aggregator, Term *key)
{
    const Literal *many = aggregator->path->many;
    const Property *function = task_function_for(aggregator->task, many, literal_variables(many));
    if (function == NULL || function->columns.count != 1 || many == aggregator->path->end)
        return FALSE;
    *key = many->args[function->columns.columns[0]];
    return TRUE;
}

static void add_filtered(const Aggregator *aggregator, const Literal *literal,
                         const Attribute *category, const char *value)
{
    g_autoptr(Body) rows = body_copy(aggregator->path->literals);
    g_ptr_array_add(
        rows, literal_compare(category->term, OP_EQUAL, term_constant(category->column, value)));
    /* The shorter path that ends in the filtered table has its counts already. */
    if (literal == aggregator->path->end) {
        Term key = {0};
        add(aggregator, FUNCTION_COUNT, aggregator->result, rows);
        if (find_outer_key(aggregator, &key))
            add(aggregator, FUNCTION_DISTINCT, key, rows);
        add_recency(aggregator, rows, FALSE);
    }
    add_statistics(aggregator, rows, FUNCTION_AVG);
}

/* Every category's commonest value, then every category's second, and so on, the last table first.
 */
static void add_filters(const Aggregator *aggregator)
{
    const Body *literals = aggregator->path->literals;
    guint n_filters = 0;
    for (guint i = literals->len; i-- > 0;) {
        const Literal *literal = body_at(literals, i);
        g_autoptr(GArray) categories =
            literal->relation != NULL
                ? conditions_attributes(aggregator->task, literal, MODE_CONSTANT, KIND_NONE)
                : NULL;
        for (guint rank = 0; categories != NULL && rank < COMMON_LIMIT; rank++) {
            for (guint j = 0; j < categories->len && n_filters < FILTER_LIMIT; j++) {
                const Attribute *category = &g_array_index(categories, Attribute, j);
                if (category->argument->common[rank] != NULL &&
                    !(category->argument->modes & MODE_THRESHOLD)) {
                    add_filtered(aggregator, literal, category, category->argument->common[rank]);
                    n_filters++;
                }
            }
        }
        if (literal == aggregator->path->many)
            break;
    }
}

static void add_comparisons(const Aggregator *aggregator)
{
    const Body *rows = aggregator->path->literals;
    g_autoptr(GArray) own = conditions_attributes(
        aggregator->task, body_at(aggregator->pack->base->body, 0), MODE_THRESHOLD, KIND_NUMBER);
    for (guint i = 0; i <= aggregator->numbers->len; i++) {
        const gboolean counts = i == aggregator->numbers->len;
        const Term value =
            counts ? aggregator->result : g_array_index(aggregator->numbers, Attribute, i).term;
        for (Function function = counts ? FUNCTION_COUNT : FUNCTION_SUM;
             function <= (counts ? FUNCTION_COUNT : FUNCTION_MAX); function++) {
            g_autoptr(Literal) computation = aggregate(aggregator, function, value, rows);
            for (guint j = 0; j < MIN(own->len, COMPARED_LIMIT); j++) {
                const Attribute *other = &g_array_index(own, Attribute, j);
                if (!counts || other->column->type == COLUMN_INTEGER)
                    conditions_add_comparisons(aggregator->pack, computation, aggregator->result,
                                               other->term);
            }
        }
    }
}

void aggregates_add(Pack *pack, const Task *task, const Path *path)
{
    g_autoptr(GArray) numbers = conditions_attributes(task, path->end, MODE_THRESHOLD, KIND_NUMBER);
    g_array_set_size(numbers, MIN(numbers->len, NUMBER_LIMIT));
    const Aggregator aggregator = {pack,
                                   task,
                                   path,
                                   term_variable(path->next_variable),
                                   term_variable(path->next_variable + 1),
                                   numbers};
    const Body *rows = path->literals;

    /* A step up to a parent changes no count. */
    if (!path->went_up) {
        add(&aggregator, FUNCTION_COUNT, aggregator.result, rows);
        add_recency(&aggregator, rows, TRUE);
    }
    add_statistics(&aggregator, rows, FUNCTION_MAX);
    g_autoptr(GArray) kinds =
        conditions_attributes(task, path->end, MODE_CONSTANT | MODE_NEW, KIND_NONE);
    for (guint i = 0; i < kinds->len; i++) {
        const Term kind = g_array_index(kinds, Attribute, i).term;
        VarSet alone = {{0}};
        varset_add(&alone, kind.variable);
        if (kind.variable >= clause_variable_limit(pack->base) &&
            task_function_for(task, path->end, alone) == NULL)
            add(&aggregator, FUNCTION_DISTINCT, kind, rows);
    }
    add_filters(&aggregator);
    if (path->length == 1)
        add_comparisons(&aggregator);
}
