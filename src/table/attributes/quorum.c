/* How many of some conditions hold. The rule set's fit picks them: see fit/quorum.h. */
#include "table/attributes/kinds.h"

static void fill(Attribute *attribute, const double *values, const double *versus G_GNUC_UNUSED,
                 guint count)
{
    for (guint i = 0; i < count; i++)
        attribute->feature.bins[i] = (guint8)(values[i] + 1);
    attribute->feature.n_bins = attribute->choices->length + 2;
    attribute->feature.forms = 1U << FORM_AT_LEAST;
}

/* Each choice has the variables of its own path, so they are moved apart. */
static Literals write_condition(Condition condition, const Style *style)
{
    const Attribute *attribute = condition_attribute(condition);
    const VarSet own = literal_variables(attribute->path->literals[0]);
    guint next = varset_count(own);
    Literal *quorum = literal_quorum(condition.bin - 1U);
    for (guint i = 0; i < attribute->choices->length; i++) {
        const Condition choice = attribute->choices->conditions[i];
        Body *literals =
            condition_attribute(choice)->kind->write(choice, &(Style){style->book, FALSE}).body;
        const VarSet variables = body_variables(literals);
        guint numbers[VARIABLE_LIMIT];
        VARSET_FOREACH (variable, &variables)
            numbers[variable] = varset_has(&own, variable) ? variable : next++;
        for (guint j = 0; j < literals->len; j++)
            literal_rename(body_at(literals, j), numbers);
        quorum_add(quorum, literals);
    }
    Body *body = body_new();
    g_ptr_array_add(body, quorum);
    return (Literals){body, FALSE};
}

static guint width(const Attribute *attribute)
{
    guint sum = 0;
    for (guint i = 0; i < attribute->choices->length; i++)
        sum += attribute->choices->conditions[i].feature->width;
    return sum;
}

const AttributeKind ATTRIBUTE_QUORUM = {.fill = fill, .write = write_condition, .width = width};
