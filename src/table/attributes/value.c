/* The value of a field of the root path: a column of the example's own row or of a look-up, the
 * days between two dates, or whether two values are the same. */
#include <math.h>

#include "base/formula.h"
#include "table/attributes/kinds.h"

static guint tier_of(const Field *field)
{
    return field->kind == FIELD_SAME ? 2 : field->hop > 0;
}

static void propose(Proposals *proposals, const Path *path, guint64 n_rows G_GNUC_UNUSED)
{
    guint n_alike[3] = {0, 0, 0};
    for (guint i = 0; i < path->fields->len; i++)
        n_alike[tier_of(path_field(path, i))]++;
    for (guint i = 0; path->parent == NULL && i < path->fields->len; i++) {
        const Field *field = path_field(path, i);
        attribute_propose(
            proposals, &(Attribute){.kind = &ATTRIBUTE_VALUE, .path = path, .measure.field = field},
            attribute_cost(n_alike[tier_of(field)]) + (field->kind == FIELD_DAYS ||
                                                       field->kind == FIELD_SAME ||
                                                       formula_is_pair(field_column(path, field))));
    }
}

static void fill(Attribute *attribute, const double *values, const double *versus G_GNUC_UNUSED,
                 guint count)
{
    const Field *field = attribute->measure.field;
    Feature *feature = &attribute->feature;
    if (field->kind <= FIELD_DAYS) {
        attribute_fill_thresholds(attribute, field, values, count);
        return;
    }
    const gboolean negation = attribute->path->task->negation;
    const guint n_values = field->kind == FIELD_CATEGORY ? field->categories->len : 2;
    feature->n_bins = 1;
    for (guint i = 0; i < count; i++) {
        feature->bins[i] = (guint8)(isnan(values[i]) ? 0 : values[i] + 1);
        feature->n_bins = MAX(feature->n_bins, feature->bins[i] + 1U);
    }
    /* That two values differ takes a negation to say. */
    feature->other = field->kind == FIELD_SAME && !negation ? 1 : n_values + 1;
    feature->forms = 1U << FORM_IS;
    if (negation && field->kind == FIELD_CATEGORY && feature->n_bins > 3)
        feature->forms |= 1U << FORM_IS_NOT;
    if (negation && field->hop > 0)
        feature->forms |= 1U << FORM_NOT_IS;
    feature->cost += log(MAX(n_values, 2));
}

static Literals write_condition(Condition condition, const Style *style)
{
    const Attribute *attribute = condition_attribute(condition);
    const Field *field = attribute->measure.field;
    RowTest test = field->kind <= FIELD_DAYS
                       ? row_test(field, condition_operator(condition), condition_cut(condition))
                       : row_test(field, condition.form == FORM_IS_NOT ? OP_UNEQUAL : OP_EQUAL,
                                  condition.bin - 1);
    for (; test.others.count < condition.others.count; test.others.count++)
        test.others.values[test.others.count] =
            (guint8)(condition.others.values[test.others.count] - 1);
    Body *body = measure_rows(attribute->path, style->book, &attribute->measure);
    row_test_write(attribute->path, style->book, test, body);
    return condition_literals(condition, body, TRUE);
}

const AttributeKind ATTRIBUTE_VALUE = {.propose = propose, .fill = fill, .write = write_condition};
