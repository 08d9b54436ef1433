#include "table/measure.h"

#include <stdlib.h>

#include "base/date.h"
#include "base/formula.h"
#include "base/number.h"
#include "schema/dates.h"

gboolean row_test_equal(const RowTest *a, const RowTest *b)
{
    return a->field == b->field && a->op == b->op && a->value == b->value &&
           alternatives_equal(&a->others, &b->others);
}

gboolean filter_add(Filter *filter, RowTest test)
{
    for (guint i = 0; i < filter->length; i++) {
        RowTest *known = &filter->tests[i];
        if (known->field != test.field)
            continue;
        if (known->op == OP_EQUAL || known->op == OP_UNEQUAL)
            return FALSE;
        if ((known->op == OP_AT_LEAST) != (test.op == OP_AT_LEAST))
            continue;
        const gboolean tighter =
            test.op == OP_AT_LEAST ? test.value > known->value : test.value < known->value;
        *known = tighter ? test : *known;
        return tighter;
    }
    if (filter->length == FILTER_LIMIT)
        return FALSE;
    filter->tests[filter->length++] = test;
    return TRUE;
}

gboolean filter_has_extreme(const Filter *filter)
{
    for (guint i = 0; i < filter->length; i++) {
        if (field_is_extreme(filter->tests[i].field))
            return TRUE;
    }
    return FALSE;
}

gboolean filter_equal(const Filter *a, const Filter *b)
{
    guint shared = 0;
    for (guint i = 0; i < a->length; i++) {
        for (guint j = 0; j < b->length; j++)
            shared += row_test_equal(&a->tests[i], &b->tests[j]) != FALSE;
    }
    return shared == a->length && shared == b->length;
}

/* Whether the filter tests that field, and if the test is of a category, in the same way. */
static gboolean has_test_like(const Filter *filter, RowTest test)
{
    for (guint i = 0; i < filter->length; i++) {
        const RowTest own = filter->tests[i];
        if (own.field == test.field &&
            (test.field->kind != FIELD_CATEGORY || (own.op == test.op && own.value == test.value)))
            return TRUE;
    }
    return FALSE;
}

gboolean measure_refines(const Measure *measure, const Measure *simpler)
{
    for (guint i = 0; i < simpler->filter.length; i++) {
        if (!has_test_like(&measure->filter, simpler->filter.tests[i]))
            return FALSE;
    }
    if (simpler->field == NULL)
        return simpler->filter.length > 0;
    return simpler->field == measure->field ||
           has_test_like(&measure->filter, (RowTest){.field = simpler->field});
}

gboolean measure_equal(const Measure *a, const Measure *b)
{
    return a->function == b->function && a->field == b->field &&
           filter_equal(&a->filter, &b->filter);
}

guint measure_count_dates(const Path *path, const Measure *measure, const Field **last)
{
    guint count = 0;
    for (guint i = 0; i <= measure->filter.length; i++) {
        const Field *field =
            i < measure->filter.length ? measure->filter.tests[i].field : measure->field;
        if (field == NULL || field->kind != FIELD_DATE ||
            dates_is_birth(formula_label(field_column(path, field))))
            continue;
        count++;
        if (last != NULL)
            *last = field;
    }
    return count;
}

guint32 measure_hops(const Path *path, const Measure *measure)
{
    guint32 hops = measure->field != NULL ? field_hops(path, measure->field) : 0;
    for (guint i = 0; i < measure->filter.length; i++)
        hops |= field_hops(path, measure->filter.tests[i].field);
    return hops;
}

Term field_constant(const Path *path, const Field *field, double value)
{
    const Column *column = field_column(path, field);
    g_autofree char *stored =
        field->kind == FIELD_DATE ? date_from_moment(value) : number_from_double(value);
    g_autofree char *constant = column_constant(column, stored);
    return term_constant(column, constant);
}

static int compare_constants(const void *a, const void *b, void *column)
{
    return column_compare(column, ((const Term *)a)->text, ((const Term *)b)->text);
}

static Literal *category_test(const Path *path, Codebook *book, RowTest test)
{
    const Column *column = field_column(path, test.field);
    const Term value = term_variable(test.field->variable);
    Term constants[SET_LIMIT] = {{0}};
    for (guint i = 0; i <= test.others.count; i++) {
        const guint place = i == 0 ? (guint)test.value : test.others.values[i - 1];
        g_autofree char *constant =
            codebook_constant(book, column, g_array_index(test.field->categories, Code, place));
        constants[i] = term_constant(column, constant);
    }
    if (test.others.count == 0)
        return literal_compare(value, test.op, constants[0]);
    qsort_r(constants, test.others.count + 1U, sizeof *constants, compare_constants,
            (void *)column);
    return literal_among(value, constants, test.others.count + 1U);
}

/* No other row of the example's is later, or earlier, and this one has a date. */
static void write_extreme(const Path *path, const Field *field, Body *body)
{
    const VarSet own = literal_variables(path->literals[0]);
    guint numbers[VARIABLE_LIMIT];
    for (guint variable = 0, next = path->result + RESULT_VARIABLES; variable < path->result;
         variable++)
        numbers[variable] = varset_has(&own, variable) ? variable : next++;
    Body *peers = body_new();
    path_write_hop(path, field->hop, peers);
    for (guint i = 0; i < peers->len; i++)
        literal_rename(body_at(peers, i), numbers);
    const Term date = term_variable(field->variable);
    g_ptr_array_add(peers,
                    literal_compare(term_variable(numbers[field->variable]),
                                    field->kind == FIELD_LATEST ? OP_GREATER : OP_LESS, date));
    g_ptr_array_add(body, literal_not(peers));
    g_ptr_array_add(body, literal_missing(date, OP_UNEQUAL));
}

void row_test_write(const Path *path, Codebook *book, RowTest test, Body *body)
{
    const Term value = term_variable(test.field->variable);
    path_write_field(path, test.field, body);
    if (test.field->kind == FIELD_NULLNESS) {
        g_ptr_array_add(body, literal_missing(value, test.value == 1 ? OP_EQUAL : OP_UNEQUAL));
    } else if (test.field->kind == FIELD_CATEGORY) {
        g_ptr_array_add(body, category_test(path, book, test));
    } else if (test.field->kind == FIELD_SAME) {
        g_ptr_array_add(
            body, literal_compare(value, test.value == 1 ? OP_EQUAL : OP_UNEQUAL,
                                  path->literals[test.field->other_hop]->args[test.field->other]));
    } else if (field_is_extreme(test.field)) {
        write_extreme(path, test.field, body);
    } else if (test.field->kind != FIELD_PRESENCE) {
        g_ptr_array_add(
            body, literal_compare(value, test.op, field_constant(path, test.field, test.value)));
    }
}

Body *measure_rows(const Path *path, Codebook *book, const Measure *measure)
{
    Body *body = body_new();
    path_write_hops(path, measure_hops(path, measure), body);
    for (guint i = 0; i < measure->filter.length; i++)
        row_test_write(path, book, measure->filter.tests[i], body);
    if (measure->field != NULL)
        path_write_field(path, measure->field, body);
    return body;
}
