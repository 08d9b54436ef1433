/* Of the rows that pass a filter, the share that also pass a test of `versus`: the returned ones
 * among a customer's orders, or those of the last 30 days among all. It is by count, or by the sum
 * of a number. */
#include <math.h>

#include "base/number.h"
#include "table/attributes/kinds.h"

enum { COUNTS = 6 /* the most promising, whose shares are tried */ };

static Operand whole_of(const Attribute *share)
{
    Measure whole = {.function = share->measure.function, .field = share->measure.field};
    for (guint i = 0; i < share->measure.filter.length; i++) {
        if (share->measure.filter.tests[i].field != share->versus)
            whole.filter.tests[whole.filter.length++] = share->measure.filter.tests[i];
    }
    return (Operand){share->path, whole};
}

static void grow(Proposals *proposals, const GArray *promising)
{
    for (guint i = 0, n_counts = 0; i < promising->len && n_counts < COUNTS; i++) {
        const Attribute *count = condition_attribute(g_array_index(promising, Condition, i));
        const Filter *filter = &count->measure.filter;
        if (count->kind != &ATTRIBUTE_AGGREGATE || filter_has_extreme(filter) ||
            (count->measure.function != FUNCTION_COUNT && count->measure.function != FUNCTION_SUM))
            continue;
        n_counts += filter->length > 0;
        for (guint j = 0; j < filter->length; j++)
            attribute_propose(proposals,
                              &(Attribute){.kind = &ATTRIBUTE_SHARE,
                                           .path = count->path,
                                           .measure = count->measure,
                                           .versus = filter->tests[j].field},
                              count->feature.plain_cost + (filter->tests[j].op == OP_UNEQUAL));
    }
}

static void fill(Attribute *attribute, const double *values, const double *versus, guint count)
{
    g_autofree double *shares = g_new0(double, count + 1);
    for (guint i = 0; i < count; i++)
        shares[i] = versus[i] != 0 ? values[i] / versus[i] : (double)NAN;
    attribute_fill_thresholds(attribute, NULL, shares, count);
}

static Literals write_condition(Condition condition, const Style *style)
{
    const Attribute *attribute = condition_attribute(condition);
    const Path *path = attribute->path;
    const Measure rest = whole_of(attribute).measure;
    const Term whole = term_variable(path->result + 1);
    const Term share = term_variable(path->result + 2);
    Term part = {0};
    Body *body = measure_write(path, style->book, &attribute->measure, &part);
    g_autofree char *cut = number_from_double(condition_cut(condition));
    g_ptr_array_add(
        body, literal_aggregate(rest.function,
                                rest.field != NULL ? term_variable(rest.field->variable) : whole,
                                measure_rows(path, style->book, &rest), whole));
    g_ptr_array_add(body, literal_ratio(part, whole, share));
    g_ptr_array_add(body, literal_compare(share, condition_operator(condition),
                                          term_constant(&COMPUTED_COLUMN, cut)));
    return condition_literals(condition, body, TRUE);
}

static guint width(const Attribute *attribute)
{
    return 2 * attribute_width(attribute);
}

const AttributeKind ATTRIBUTE_SHARE = {
    .grow = grow, .versus = whole_of, .fill = fill, .write = write_condition, .width = width};
