/* Whether one number is below, at or above another of the example's: a column or an aggregate,
 * against a column. */
#include <math.h>

#include "base/formula.h"
#include "schema/kinship.h"
#include "table/attributes/kinds.h"

enum {
    OPERANDS = 8, /* the most promising numbers, which are compared with each other */
    RARE_SIDE =
        2000, /* numbers that fall one way for all but one example in so many are not alike */
};

enum { BIN_LESS = 1, BIN_EQUAL, BIN_GREATER, N_BINS };

static gboolean is_number(const Attribute *attribute)
{
    const Measure *measure = &attribute->measure;
    const Column *column =
        measure->field != NULL ? field_column(attribute->path, measure->field) : &COMPUTED_COLUMN;
    if (formula_is_pair(column) || formula_is_calendar(column))
        return FALSE;
    if (attribute->kind == &ATTRIBUTE_VALUE && measure->field != NULL)
        return measure->field->kind == FIELD_NUMBER || measure->field->kind == FIELD_DAYS;
    return attribute->kind == &ATTRIBUTE_AGGREGATE && measure->filter.length == 0 &&
           attribute->path->n_spine == 2 &&
           (measure->field == NULL || measure->field->kind == FIELD_NUMBER);
}

/* Whether the middle of one's values lies in the middle half of the other's. */
static gboolean is_amid(const Attribute *attribute, const Attribute *other)
{
    const guint n_cuts = other->feature.n_bins - 2;
    if (attribute->feature.n_bins == 2 || n_cuts == 0)
        return FALSE;
    const double middle = attribute->cuts[(attribute->feature.n_bins - 2) / 2];
    return middle >= other->cuts[n_cuts / 4] && middle <= other->cuts[3 * n_cuts / 4];
}

/* Only like goes with like. Where the names do not tell, the values must be spread alike. Two
 * numbers of one row are compared in the order of its fields. */
static gboolean go_together(const Attribute *left, const Attribute *right)
{
    const Field *field = left->measure.field;
    const Field *versus = right->measure.field;
    if (right->kind != &ATTRIBUTE_VALUE || versus->kind != FIELD_NUMBER ||
        (left->kind == &ATTRIBUTE_AGGREGATE && versus->hop > 0))
        return FALSE;
    const Column *other = field_column(right->path, versus);
    if (field == NULL || field->kind == FIELD_DAYS)
        return other->type == COLUMN_INTEGER &&
               (field == NULL ? kinship_counts_rows : kinship_counts_days)(formula_label(other));
    const Column *own = field_column(left->path, field);
    if (left->kind == &ATTRIBUTE_VALUE && (field >= versus || !column_joins(own, other)))
        return FALSE;
    const Kinship kinship = kinship_of(formula_label(own), formula_label(other));
    return kinship == KINSHIP_UNKNOWN ? is_amid(left, right) && is_amid(right, left)
                                      : kinship != KINSHIP_NONE;
}

static void grow(Proposals *proposals, const GArray *promising)
{
    const Attribute *operands[2 * OPERANDS];
    guint counts[2] = {0, 0}; /* of aggregates, and of values */
    guint n_operands = 0;
    for (guint i = 0; i < promising->len; i++) {
        const Attribute *attribute = condition_attribute(g_array_index(promising, Condition, i));
        if (is_number(attribute) && counts[attribute->kind == &ATTRIBUTE_VALUE]++ < OPERANDS)
            operands[n_operands++] = attribute;
    }
    for (guint i = 0; i < n_operands * n_operands; i++) {
        const Attribute *left = operands[i / n_operands];
        const Attribute *right = operands[i % n_operands];
        if (go_together(left, right))
            attribute_propose(proposals,
                              &(Attribute){.kind = &ATTRIBUTE_COMPARISON,
                                           .path = left->path,
                                           .measure = left->measure,
                                           .versus = right->measure.field},
                              left->feature.plain_cost + right->feature.plain_cost);
    }
}

static Operand compared(const Attribute *attribute)
{
    const Path *root = attribute->path;
    while (root->parent != NULL)
        root = root->parent;
    return (Operand){root, {.field = attribute->versus}};
}

static void fill(Attribute *attribute, const double *values, const double *versus, guint count)
{
    Feature *feature = &attribute->feature;
    guint counts[N_BINS] = {0};
    for (guint i = 0; i < count; i++) {
        feature->bins[i] =
            (guint8)(isnan(values[i]) || isnan(versus[i])
                         ? 0
                         : BIN_LESS + (values[i] >= versus[i]) + (values[i] > versus[i]));
        counts[feature->bins[i]]++;
    }
    const guint known = count - counts[0];
    feature->n_bins = N_BINS;
    if (known - MAX(counts[BIN_LESS], counts[BIN_GREATER]) > known / RARE_SIDE)
        feature->forms = 1U << FORM_AT_LEAST | 1U << FORM_BELOW;
}

static Literals write_condition(Condition condition, const Style *style)
{
    static const Operator operators[2][2] = {{OP_LESS, OP_AT_MOST}, {OP_AT_LEAST, OP_GREATER}};
    const Attribute *attribute = condition_attribute(condition);
    const Path *path = attribute->path;
    Term value = {0};
    g_autoptr(Body) left = measure_write(path, style->book, &attribute->measure, &value);
    Body *body = body_new();
    if (path->parent == NULL) {
        path_write_hops(path,
                        measure_hops(path, &attribute->measure) |
                            path_way_to(path, attribute->versus->hop),
                        body);
        path_write_field(path, attribute->measure.field, body);
    } else {
        g_ptr_array_extend_and_steal(body, g_steal_pointer(&left));
    }
    g_ptr_array_add(
        body, literal_compare(
                  value, operators[condition.form == FORM_AT_LEAST][condition.bin == BIN_GREATER],
                  term_variable(attribute->versus->variable)));
    return (Literals){body, TRUE};
}

const AttributeKind ATTRIBUTE_COMPARISON = {
    .grow = grow, .versus = compared, .fill = fill, .write = write_condition};
