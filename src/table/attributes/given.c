/* A condition of a rule that the user has given. It may be anything that the rule language can say,
 * so the server tells which examples meet it. */
#include "table/attributes/kinds.h"

static void fill(Attribute *attribute, const double *values, const double *versus G_GNUC_UNUSED,
                 guint count)
{
    for (guint i = 0; i < count; i++)
        attribute->feature.bins[i] = values[i] != 0;
    attribute->feature.n_bins = 2;
    attribute->feature.forms = 1U << FORM_IS;
}

static Literals write_condition(Condition condition, const Style *style G_GNUC_UNUSED)
{
    return (Literals){body_copy(condition_attribute(condition)->given), FALSE};
}

static guint width(const Attribute *attribute)
{
    return MAX(varset_count(body_variables(attribute->given)),
               LITERAL_WIDTH * body_length(attribute->given));
}

const AttributeKind ATTRIBUTE_GIVEN = {.fill = fill, .write = write_condition, .width = width};
