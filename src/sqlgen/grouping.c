#include "sqlgen/grouping.h"

gboolean grouping_lacks_index(const Select *select, const Body *body)
{
    VarSet bound = select->bound;
    for (guint i = 0; i < body->len; i++) {
        const Literal *literal = body_at(body, i);
        if (literal->kind != LITERAL_RELATION)
            continue;
        if (select_lacks_index(literal, bound))
            return TRUE;
        bound = varset_union(bound, literal_variables(literal));
    }
    return FALSE;
}

/* The outer variables whose groups are just the rows that they would find: a NULL finds none, and
 * text is compared as it is grouped. */
static VarSet groupable(const Select *select, const Body *body)
{
    const Column *columns[VARIABLE_LIMIT];
    body_columns(body, columns);
    VarSet strict = body_bound(body);
    for (guint i = 0; i < body->len; i++) {
        if (body_at(body, i)->kind == LITERAL_COMPARE)
            strict = varset_union(strict, literal_variables(body_at(body, i)));
    }
    strict = varset_both(strict, select->bound);
    VarSet fit = {{0}};
    VARSET_FOREACH (variable, &strict) {
        const Column *outer = select_column(select, variable);
        if (outer->type != COLUMN_TEXT ||
            (columns[variable] != NULL && columns[variable]->collation == outer->collation))
            varset_add(&fit, variable);
    }
    return fit;
}

/* The variables that have one value in all rows. */
static VarSet fixed_variables(const Select *select)
{
    VarSet fixed = {{0}};
    VARSET_FOREACH (variable, &select->bound) {
        if (select_column(select, variable)->date_source == DATES_FIXED)
            varset_add(&fixed, variable);
    }
    return fixed;
}

gboolean grouping_plan(const Select *select, const Body *body, Grouping *grouping)
{
    enum { GROUPING_LIMIT = 40 }; /* MySQL joins at most 61 tables */
    *grouping =
        (Grouping){.keys = varset_both(body_variables(body),
                                       varset_minus(select->bound, fixed_variables(select)))};
    if (!grouping_lacks_index(select, body) || select->statement->n_groupings >= GROUPING_LIMIT ||
        varset_count(varset_minus(grouping->keys, groupable(select, body))) > 0)
        return FALSE;
    const gboolean needs_domain =
        body_at(body, 0)->kind != LITERAL_RELATION ||
        varset_count(varset_minus(grouping->keys, literal_variables(body_at(body, 0)))) > 0;
    const SelectBinding *first = NULL;
    VARSET_FOREACH (variable, &grouping->keys) {
        const SelectBinding *binding = &select->bindings[variable];
        first = first != NULL ? first : binding;
        if (binding->owner != first->owner || binding->column->computed ||
            (needs_domain && (binding->source == NULL || binding->source != first->source)))
            return FALSE;
    }
    if (first == NULL)
        return FALSE;
    grouping->owner = first->owner;
    grouping->domain = needs_domain ? first->source : NULL;
    return TRUE;
}

static void start_from_domain(Select *subquery, const Select *select, const Grouping *grouping)
{
    const Dialect dialect = select_dialect(select);
    g_auto(Sql) values = sql_new(dialect);
    VARSET_FOREACH (variable, &grouping->keys)
        sql_item(&values, ", ", "%s AS k%u", select_value(select, variable), variable);
    g_autofree char *domain = sql_format(dialect, "(SELECT DISTINCT %s FROM %s) AS hv_keys",
                                         values.text->str, grouping->domain);
    select_from(subquery, domain);
    VARSET_FOREACH (variable, &grouping->keys) {
        g_autofree char *key = sql_format(dialect, "hv_keys.k%u", variable);
        select_unify(subquery, term_variable(variable), select_column(select, variable), key);
    }
}

Select *grouping_start(const Select *select, const Grouping *grouping)
{
    Select *subquery = select_nested(select);
    subquery->bound = fixed_variables(select);
    subquery->outer = (VarSet){{0}};
    if (grouping->domain != NULL)
        start_from_domain(subquery, select, grouping);
    return subquery;
}
