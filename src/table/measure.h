/* What an engine is asked for: one number for each example, from the rows of a path. */
#pragma once

#include "cover/codebook.h"
#include "fit/matrix.h"
#include "table/path.h"

/* A test on one row. For a category, `value` is a place among the field's categories. */
typedef struct {
    const Field *field;
    Operator op;
    double value;
    Alternatives others; /* further places that pass OP_EQUAL */
} RowTest;

static inline RowTest row_test(const Field *field, Operator op, double value)
{
    return (RowTest){.field = field, .op = op, .value = value};
}

gboolean row_test_equal(const RowTest *a, const RowTest *b);

enum { FILTER_LIMIT = 4 };

/* Tests that the same row must all pass. */
typedef struct {
    guint length;
    RowTest tests[FILTER_LIMIT];
} Filter;

/* On the root path, whose one row passes no filter, it is the field's own value, and the function
 * is ignored. Elsewhere it is an aggregate, as LITERAL_AGGREGATE defines it. NaN stands for NULL.
 */
typedef struct {
    Function function;
    const Field *field; /* NULL for FUNCTION_COUNT */
    Filter filter;
} Measure;

/* Adds a test, or tightens one of the same field and direction. FALSE if it adds nothing, or does
 * not fit. */
gboolean filter_add(Filter *filter, RowTest test);

/* Whether it picks the latest or the first rows. Of those, a rule asks only whether there is one,
 * or for the largest of a column, which a server finds by sorting them. */
gboolean filter_has_extreme(const Filter *filter);

/* Whether two have the same tests, in any order. */
gboolean filter_equal(const Filter *a, const Filter *b);
/* Whether `measure` goes on from `simpler`: it has its tests and its field, or has made a filter of
 * its threshold. */
gboolean measure_refines(const Measure *measure, const Measure *simpler);

gboolean measure_equal(const Measure *a, const Measure *b);

/* How many dates it tests against the calendar, other than birthdays. Sets `last` to one of them,
 * unless that is NULL. */
guint measure_count_dates(const Path *path, const Measure *measure, const Field **last);

/* A bit for each look-up that it needs. */
guint32 measure_hops(const Path *path, const Measure *measure);

/* The constant for a number or a date that is compared with a field. */
Term field_constant(const Path *path, const Field *field, double value);

/* Appends the literals of a test. Its field's hop must be in the body already. */
void row_test_write(const Path *path, Codebook *book, RowTest test, Body *body);

/* The literals of the rows that a measure is taken over, which also give its field a value. */
Body *measure_rows(const Path *path, Codebook *book, const Measure *measure);
