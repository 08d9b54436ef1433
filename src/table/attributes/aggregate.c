/* An aggregate over the rows of a path that pass a filter. "There is such a row" is a count of at
 * least one, or a largest value of at least so much. */
#include <math.h>

#include "base/formula.h"
#include "base/number.h"
#include "table/attributes/kinds.h"

enum {
    SHARPENED = 5,      /* filters in one round */
    COMMON_VALUES = 12, /* of a category, that filter a statistic or an already filtered count */
    FEW_ROWS =
        200000, /* on a path with more, windows get their statistics only as they prove useful */
    THRESHOLD_TESTS = 32, /* that a filter's threshold is taken to have been chosen from */
};

static const double WINDOWS[] = {7, 30, 90, 365}; /* in days */
static const double SET_SHARE = 0.7; /* of its cost, that a further value of a set pays */

/* A column that is several fields counts once. Those of one column are neighbours, but for its
 * extremes. */
static double choices_of(const Path *path)
{
    guint count = 1;
    for (guint i = 1; i < path->fields->len && !field_is_extreme(path_field(path, i)); i++)
        count += path_field(path, i)->hop != path_field(path, i - 1)->hop ||
                 path_field(path, i)->column != path_field(path, i - 1)->column;
    return count;
}

static guint tests_like(const Path *path, RowTest test)
{
    if (test.field->kind == FIELD_CATEGORY)
        return MAX(test.field->categories->len, 2);
    if (field_is_extreme(test.field))
        return 2;
    return test.field == path_age(path) && test.op == OP_AT_MOST ? G_N_ELEMENTS(WINDOWS)
                                                                 : THRESHOLD_TESTS;
}

/* It pays for the choice of the path, of the function and its field, and of each test. */
static void add(Proposals *proposals, const Path *path, Function function, const Field *field,
                Filter filter)
{
    if (measure_count_dates(path, &(Measure){function, field, filter}, NULL) > 1)
        return;
    double cost = attribute_cost(proposals->n_paths) + G_LN2 * (path->n_spine - 1);
    if (function != FUNCTION_COUNT)
        cost += log((N_FUNCTIONS - 1) * choices_of(path)) + attribute_surcharge(path, field);
    for (guint i = 0; i < filter.length; i++)
        cost += log(choices_of(path)) + attribute_surcharge(path, filter.tests[i].field) +
                (1 + SET_SHARE * filter.tests[i].others.count) *
                    log(tests_like(path, filter.tests[i])) +
                (filter.tests[i].op == OP_UNEQUAL);
    attribute_propose(proposals,
                      &(Attribute){.kind = &ATTRIBUTE_AGGREGATE,
                                   .path = path,
                                   .measure = {function, field, filter}},
                      cost);
}

static void add_filtered(Proposals *proposals, const Path *path, const Measure *measure,
                         RowTest test)
{
    Filter filter = measure->filter;
    if (filter_add(&filter, test))
        add(proposals, path, measure->function, measure->field, filter);
}

/* The measure again under each test of one field. */
static void add_split(Proposals *proposals, const Path *path, const Measure *measure,
                      const Field *field, guint n_values)
{
    for (guint i = 0; field->kind == FIELD_CATEGORY && i < MIN(field->categories->len, n_values);
         i++)
        add_filtered(proposals, path, measure, row_test(field, OP_EQUAL, i));
    if (field->kind == FIELD_CATEGORY && field->categories->len > 2 && path->task->negation)
        add_filtered(proposals, path, measure, row_test(field, OP_UNEQUAL, 0));
    for (guint null = 0; field->kind == FIELD_NULLNESS && null < 2; null++)
        add_filtered(proposals, path, measure, row_test(field, OP_EQUAL, null));
    if (field->kind == FIELD_PRESENCE && !path->hops[field->hop].up)
        add_filtered(proposals, path, measure, row_test(field, OP_EQUAL, 0));
    if (field_is_extreme(field) && measure->function == FUNCTION_COUNT &&
        measure->filter.length > 0 && !filter_has_extreme(&measure->filter))
        add_filtered(proposals, path, measure, row_test(field, OP_EQUAL, 1));
    for (gsize i = 0; field == path_age(path) && i < G_N_ELEMENTS(WINDOWS); i++)
        add_filtered(proposals, path, measure, row_test(field, OP_AT_MOST, WINDOWS[i]));
}

static void add_statistics(Proposals *proposals, const Path *path, Filter filter,
                           const Field *field)
{
    /* The latest row is mostly one, whose statistics are all the same. */
    if (filter_has_extreme(&filter)) {
        if (field->kind == FIELD_NUMBER && field->hop < path->n_spine)
            add(proposals, path, FUNCTION_MAX, field, filter);
        return;
    }
    const Function first =
        field->kind == FIELD_NUMBER && !formula_is_pair(field_column(path, field)) ? FUNCTION_SUM
                                                                                   : FUNCTION_MIN;
    for (Function function = first; field->kind <= FIELD_DAYS && function <= FUNCTION_MAX;
         function++)
        add(proposals, path, function, field, filter);
}

/* A key that every row has its own value of would only count the rows again. */
static gboolean has_repeats(const Path *path, const Field *field)
{
    VarSet known = {{0}};
    varset_add(&known, field->variable);
    return field->kind == FIELD_CATEGORY
               ? field->categories->len > 2
               : field->kind == FIELD_KEY &&
                     task_function_for(path->task, path->literals[path->n_spine - 1], known) ==
                         NULL;
}

/* Everything about the rows that pass a filter. Without one, the fields of earlier tables are left
 * to the shorter path, other than their keys: counting those counts the orders that have such an
 * item. */
static void add_all(Proposals *proposals, const Path *path, Filter filter, guint n_values)
{
    add(proposals, path, FUNCTION_COUNT, NULL, filter);
    for (guint i = 0; i < path->fields->len; i++) {
        const Field *field = path_field(path, i);
        const gboolean wanted = filter.length > 0 || field_is_at_end(path, field);
        if (has_repeats(path, field) && !filter_has_extreme(&filter) &&
            (field->kind == FIELD_KEY || filter.length == 0) &&
            (wanted || field->kind == FIELD_KEY))
            add(proposals, path, FUNCTION_DISTINCT, field, filter);
        if (wanted)
            add_statistics(proposals, path, filter, field);
    }
    for (guint i = 0; i < path->fields->len; i++) {
        const Field *field = path_field(path, i);
        if (filter.length > 0 || field_is_at_end(path, field) || field == path_age(path))
            add_split(proposals, path, &(Measure){FUNCTION_COUNT, NULL, filter}, field, n_values);
    }
}

/* The numbers and the categories of the one row that a filter picks. */
static void add_values_of(Proposals *proposals, const Path *path, Filter filter)
{
    for (guint i = 0; i < path->fields->len; i++) {
        const Field *field = path_field(path, i);
        add_statistics(proposals, path, filter, field);
        if (field->kind == FIELD_CATEGORY)
            add_split(proposals, path, &(Measure){FUNCTION_COUNT, NULL, filter}, field,
                      COMMON_VALUES);
    }
}

static void propose(Proposals *proposals, const Path *path, guint64 n_rows)
{
    if (path->parent == NULL)
        return;
    add_all(proposals, path, (Filter){0}, G_MAXUINT);
    for (guint i = 0; i < path->fields->len; i++) {
        if (field_is_extreme(path_field(path, i)))
            add_values_of(proposals, path,
                          (Filter){1, {row_test(path_field(path, i), OP_EQUAL, 1)}});
    }
    const Field *age = path_age(path);
    for (gsize i = 0; age != NULL && n_rows <= FEW_ROWS && i < G_N_ELEMENTS(WINDOWS); i++) {
        Filter window = {0};
        filter_add(&window, row_test(age, OP_AT_MOST, WINDOWS[i]));
        for (guint j = 0; j < path->fields->len; j++) {
            if (path_field(path, j)->kind == FIELD_NUMBER &&
                field_is_at_end(path, path_field(path, j)))
                add_statistics(proposals, path, window, path_field(path, j));
        }
    }
}

/* The test on one row that an extreme value's threshold amounts to. */
static RowTest row_test_of(Condition condition)
{
    const Measure *measure = &condition_attribute(condition)->measure;
    return row_test(measure->field, measure->function == FUNCTION_MAX ? OP_AT_LEAST : OP_LESS,
                    condition_cut(condition));
}

/* A path back to the example's table reaches the example too, unless --as-of keeps to earlier rows.
 * "On the same day" would then be a roundabout way to test its own columns. */
static gboolean singles_out_example(const Path *path, const Field *field)
{
    return field->kind == FIELD_DAYS && path_age(path) == NULL &&
           g_str_equal(path->literals[field->hop]->relation->table,
                       path->task->subject.population->table);
}

/* "A claim over 3,000" is the largest amount at that threshold. It becomes a filter, under which
 * the rest is tried again, and so on to "a claim over 3,000 at a suspended garage". */
static void sharpen(Proposals *proposals, Condition condition)
{
    const Attribute *attribute = condition_attribute(condition);
    const Path *path = attribute->path;
    const Measure *measure = &attribute->measure;
    Filter filter = measure->filter;
    if (filter.length > 0)
        add_all(proposals, path, filter, COMMON_VALUES);
    if (measure->function >= FUNCTION_MIN && condition.bin >= 2 &&
        !singles_out_example(path, measure->field) && filter_add(&filter, row_test_of(condition)))
        add_all(proposals, path, filter, COMMON_VALUES);
    for (guint i = 0; i < path->fields->len; i++) {
        const Field *field = path_field(path, i);
        if (measure->function == FUNCTION_COUNT || field->column != measure->field->column ||
            field->hop != measure->field->hop)
            add_split(proposals, path, measure, field, COMMON_VALUES);
        if (measure->function == FUNCTION_COUNT && !field_is_at_end(path, field))
            add_statistics(proposals, path, measure->filter, field);
    }
}

/* Whether the condition asks for enough rows that pass a filter. */
static gboolean counts_up(Condition condition)
{
    const Attribute *attribute = condition_attribute(condition);
    return attribute->kind == &ATTRIBUTE_AGGREGATE &&
           attribute->measure.function == FUNCTION_COUNT && condition.form == FORM_AT_LEAST;
}

static gboolean names_one_value(const RowTest *test)
{
    return test->field->kind == FIELD_CATEGORY && test->op == OP_EQUAL && test->others.count == 0;
}

/* Counts that differ only in the value which one test names are tried together, the best first. */
static void unite(Proposals *proposals, const GArray *promising, const Attribute *best,
                  guint position)
{
    Filter united = best->measure.filter;
    RowTest *set = &united.tests[position];
    guint8 least = (guint8)set->value;
    for (guint i = 0; i < promising->len && set->others.count + 1 < SET_LIMIT; i++) {
        const Attribute *other = condition_attribute(g_array_index(promising, Condition, i));
        Filter alike = other->measure.filter;
        if (other == best || !counts_up(g_array_index(promising, Condition, i)) ||
            position >= alike.length || alike.tests[position].field != set->field ||
            !names_one_value(&alike.tests[position]))
            continue;
        const guint8 value = (guint8)alike.tests[position].value;
        alike.tests[position] = best->measure.filter.tests[position];
        if (!filter_equal(&alike, &best->measure.filter))
            continue;
        alternatives_add(&least, &set->others, value);
        set->value = least;
        add(proposals, best->path, FUNCTION_COUNT, NULL, united);
    }
}

static void grow(Proposals *proposals, const GArray *promising)
{
    for (guint i = 0, n_sharpened = 0; i < promising->len && n_sharpened < SHARPENED; i++) {
        const Condition condition = g_array_index(promising, Condition, i);
        if (condition_attribute(condition)->kind == &ATTRIBUTE_AGGREGATE) {
            sharpen(proposals, condition);
            n_sharpened++;
        }
        const Attribute *attribute = condition_attribute(condition);
        for (guint j = 0; counts_up(condition) && j < attribute->measure.filter.length; j++) {
            if (names_one_value(&attribute->measure.filter.tests[j]))
                unite(proposals, promising, attribute, j);
        }
    }
}

static gboolean asks_presence(const Measure *measure)
{
    return measure->function == FUNCTION_COUNT && filter_has_extreme(&measure->filter);
}

static void fill(Attribute *attribute, const double *values, const double *versus G_GNUC_UNUSED,
                 guint count)
{
    const Measure *measure = &attribute->measure;
    g_autofree double *presence = asks_presence(measure) ? g_new0(double, count + 1) : NULL;
    for (guint i = 0; presence != NULL && i < count; i++)
        presence[i] = MIN(values[i], 1);
    attribute_fill_thresholds(attribute, measure->function >= FUNCTION_MIN ? measure->field : NULL,
                              presence != NULL ? presence : values, count);
    /* The rule language has no least or largest date, only rows before or after one. */
    if (measure->function >= FUNCTION_MIN && measure->field->kind == FIELD_DATE)
        attribute->feature.forms &= measure->function == FUNCTION_MAX
                                        ? 1U << FORM_AT_LEAST | 1U << FORM_NOT_AT_LEAST
                                        : 1U << FORM_BELOW | 1U << FORM_NOT_BELOW;
}

static Literals write_condition(Condition condition, const Style *style)
{
    const Attribute *attribute = condition_attribute(condition);
    const Path *path = attribute->path;
    const Measure *measure = &attribute->measure;
    const Operator op = condition_operator(condition);
    if (measure->function >= FUNCTION_MIN && op == row_test_of(condition).op &&
        (!style->as_value || measure->field->kind == FIELD_DATE)) {
        Measure narrowed = *measure;
        const gboolean merged = filter_add(&narrowed.filter, row_test_of(condition));
        Body *rows = measure_rows(path, style->book, merged ? &narrowed : measure);
        if (!merged)
            row_test_write(path, style->book, row_test_of(condition), rows);
        return condition_literals(condition, rows, FALSE);
    }
    if (measure->function == FUNCTION_COUNT && condition_cut(condition) == 1 &&
        (!style->as_value || asks_presence(measure)) &&
        (op == OP_AT_LEAST || path->task->negation)) {
        condition.form = op == OP_AT_LEAST ? FORM_AT_LEAST : FORM_NOT_AT_LEAST;
        return condition_literals(condition, measure_rows(path, style->book, measure), FALSE);
    }
    Term value = {0};
    Body *body = measure_write(path, style->book, measure, &value);
    g_autofree char *cut = number_from_double(condition_cut(condition));
    g_ptr_array_add(body, literal_compare(value, op, term_constant(&COMPUTED_COLUMN, cut)));
    return condition_literals(condition, body, TRUE);
}

const AttributeKind ATTRIBUTE_AGGREGATE = {
    .propose = propose, .grow = grow, .fill = fill, .write = write_condition};
