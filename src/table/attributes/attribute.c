#include "table/attributes/attribute.h"

#include <math.h>

#include "base/date.h"
#include "base/formula.h"

enum {
    N_SHARES = 4,
    PEER_LITERALS = 3, /* that say that no other row is later */
    FEWEST_BINS = 32,
    EXAMPLES_PER_BIN = 16,
    THRESHOLD_TESTS =
        6, /* neighbouring thresholds are nearly one test, so all count as this many */
};

double attribute_surcharge(const Path *path, const Field *field)
{
    return formula_is_pair(field_column(path, field)) ? log(path->fields->len) : 0;
}

double attribute_cost(double n_alike)
{
    return log(N_SHARES * MAX(n_alike, 1));
}

void attribute_propose(Proposals *proposals, const Attribute *attribute, double cost)
{
    Attribute proposed = *attribute;
    proposed.feature = (Feature){.cost = cost};
    proposed.cuts = NULL;
    g_array_append_val(proposals->attributes, proposed);
}

guint attribute_width(const Attribute *attribute)
{
    const Path *path = attribute->path;
    const guint32 hops =
        measure_hops(path, &attribute->measure) | (attribute->versus != NULL && path->parent == NULL
                                                       ? path_way_to(path, attribute->versus->hop)
                                                       : 0);
    guint n_variables = 2 + attribute->measure.filter.length;
    guint n_literals = n_variables;
    for (guint hop = 1; hop < path->n_hops; hop++) {
        if (hop < path->n_spine || (hops >> hop & 1U)) {
            n_variables += path->literals[hop]->arity;
            n_literals += path->hops[hop].dated >= 0 ? 2 : 1;
        }
    }
    for (guint i = 0; i < attribute->measure.filter.length; i++) {
        if (field_is_extreme(attribute->measure.filter.tests[i].field)) {
            n_variables += path->literals[1]->arity;
            n_literals += PEER_LITERALS;
        }
    }
    return MAX(n_variables, LITERAL_WIDTH * n_literals);
}

static double date_cut(double low, double high)
{
    g_autofree char *from = date_from_moment(low);
    g_autofree char *to = date_from_moment(high);
    g_autofree char *roundest = date_roundest(from, to);
    const double cut = date_moment(roundest);
    return low < cut && cut <= high ? cut : high;
}

/* A constant that is compared with a FLOAT is rounded to one first. */
static double float_cut(double low, double high)
{
    const double cut = (double)(float)bins_round_cut(low, high);
    return low < cut && cut <= high ? cut : high;
}

/* "At least one" says that there is such a row, which is the plainest thing to say. */
static double count_cut(double low, double high)
{
    return low == 0 ? 1 : bins_round_cut(low, high);
}

static CutFunc cut_for(const Attribute *attribute, const Field *field)
{
    if (field == NULL)
        return attribute->measure.function <= FUNCTION_DISTINCT && attribute->versus == NULL
                   ? count_cut
                   : bins_round_cut;
    if (field->kind == FIELD_DATE)
        return date_cut;
    return field_column(attribute->path, field)->type == COLUMN_FLOAT ? float_cut : bins_round_cut;
}

void attribute_fill_thresholds(Attribute *attribute, const Field *field, const double *values,
                               guint count)
{
    Feature *feature = &attribute->feature;
    Cuts cuts;
    bins_choose(values, count, CLAMP(count / EXAMPLES_PER_BIN, FEWEST_BINS, BIN_LIMIT - 2),
                cut_for(attribute, field), &cuts);
    bins_assign(&cuts, values, count, feature->bins);
    attribute->cuts = g_memdup2(cuts.cuts, cuts.n_cuts * sizeof *cuts.cuts);
    attribute->closings = bins_find_closings(&cuts, values, feature->bins, count);
    feature->n_bins = cuts.n_cuts + 2;
    feature->cost += log(CLAMP(2 * cuts.n_cuts, 2, THRESHOLD_TESTS));
    feature->forms = 1U << FORM_AT_LEAST | 1U << FORM_BELOW;
    if (attribute->path->task->negation)
        feature->forms |= 1U << FORM_NOT_AT_LEAST | 1U << FORM_NOT_BELOW;
}

gboolean condition_is_negated(Condition condition)
{
    return condition_bins(condition).with_zero;
}

Operator condition_operator(Condition condition)
{
    return condition.form == FORM_AT_LEAST || condition.form == FORM_NOT_AT_LEAST ? OP_AT_LEAST
                                                                                  : OP_LESS;
}

Literals condition_literals(Condition condition, Body *body, gboolean shareable)
{
    if (!condition_is_negated(condition))
        return (Literals){body, shareable};
    Body *negation = body_new();
    g_ptr_array_add(negation, literal_not(body));
    return (Literals){negation, FALSE};
}

Body *measure_write(const Path *path, Codebook *book, const Measure *measure, Term *value)
{
    Body *rows = measure_rows(path, book, measure);
    *value = term_variable(path->parent != NULL ? path->result : measure->field->variable);
    if (path->parent == NULL)
        return rows;
    Body *body = body_new();
    g_ptr_array_add(
        body,
        literal_aggregate(measure->function,
                          measure->field != NULL ? term_variable(measure->field->variable) : *value,
                          rows, *value));
    return body;
}
