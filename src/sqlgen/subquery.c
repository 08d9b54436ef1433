#include "sqlgen/subquery.h"

#include <string.h>

#include "db/types.h"
#include "logic/extreme.h"
#include "sqlgen/select_state.h"

/* What is computed over the solutions of a body. */
typedef struct {
    Function function;
    const Body *body;
    guint variable; /* unused by FUNCTION_COUNT */
} Aggregation;

/* "(SELECT `columns` ... `rest`)", laid out one level deeper. */
static char *parenthesised(const Select *subquery, const char *columns, const char *rest)
{
    GString *text = g_string_new("(");
    select_new_line(subquery, text);
    g_autofree char *inner = select_text(subquery, columns);
    g_string_append_printf(text, "%s%s)", inner, rest);
    return g_string_free(text, FALSE);
}

static char *function_call(const Select *subquery, const Aggregation *aggregation)
{
    static const char *const formats[N_FUNCTIONS] = {
        [FUNCTION_DISTINCT] = "COUNT(DISTINCT %s)",
        [FUNCTION_SUM] = "COALESCE(SUM(%s), 0)",
        [FUNCTION_AVG] = "AVG(%s)",
        [FUNCTION_MIN] = "MIN(%s)",
        [FUNCTION_MAX] = "MAX(%s)",
    };
    if (aggregation->function == FUNCTION_COUNT)
        return g_strdup("COUNT(*)");
    const Dialect dialect = select_dialect(subquery);
    const Binding value = subquery->bindings[aggregation->variable];
    /* Some servers would add four-byte numbers up in four bytes. */
    g_autofree char *operand = value.column->type == COLUMN_FLOAT
                                   ? type_cast(dialect, &COMPUTED_COLUMN, value.expression)
                                   : g_strdup(value.expression);
    g_autofree char *call = sql_format(dialect, formats[aggregation->function], operand);
    const gboolean inexact =
        aggregation->function == FUNCTION_AVG ||
        (aggregation->function == FUNCTION_SUM && value.column->type != COLUMN_INTEGER);
    return inexact ? type_round(dialect, call, AGGREGATE_DIGITS) : g_steal_pointer(&call);
}

/* Without an index, a server scans a subquery's table once for each outer row. So such a subquery
 * is answered for all rows at once, by a grouped query that is joined to the outer one. */
typedef struct {
    VarSet keys;        /* the body's outer variables, by which it is grouped */
    Select *owner;      /* the query that binds them all */
    const char *domain; /* the table that has their values, if the body's first table does not */
} Grouping;

static gboolean lacks_index(const Select *select, const Body *body)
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

static gboolean plan_grouping(const Select *select, const Body *body, Grouping *grouping)
{
    enum { GROUPING_LIMIT = 40 }; /* MySQL joins at most 61 tables */
    *grouping =
        (Grouping){.keys = varset_both(body_variables(body),
                                       varset_minus(select->bound, fixed_variables(select)))};
    if (!lacks_index(select, body) || select->statement->n_groupings >= GROUPING_LIMIT ||
        varset_count(varset_minus(grouping->keys, groupable(select, body))) > 0)
        return FALSE;
    const gboolean needs_domain =
        body_at(body, 0)->kind != LITERAL_RELATION ||
        varset_count(varset_minus(grouping->keys, literal_variables(body_at(body, 0)))) > 0;
    const Binding *first = NULL;
    VARSET_FOREACH (variable, &grouping->keys) {
        const Binding *binding = &select->bindings[variable];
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

/* The aggregate's value from a grouped query, or NULL if a subquery is the better or only way. */
static char *grouped(const Select *select, const Aggregation *aggregation)
{
    Grouping grouping;
    if (!plan_grouping(select, aggregation->body, &grouping))
        return NULL;
    const Dialect dialect = select_dialect(select);
    const guint number = ++select->statement->n_groupings;
    g_autoptr(Select) subquery = select_nested(select);
    subquery->bound = fixed_variables(select);
    subquery->outer = (VarSet){{0}};
    if (grouping.domain != NULL)
        start_from_domain(subquery, select, &grouping);
    select_join(subquery, aggregation->body);

    g_auto(Sql) columns = sql_new(dialect);
    g_auto(Sql) positions = sql_new(dialect);
    g_auto(Sql) on = sql_new(dialect);
    guint position = 0;
    VARSET_FOREACH (variable, &grouping.keys) {
        sql_add(&columns, "%s AS k%u, ", select_value(subquery, variable), variable);
        sql_add(&positions, position == 0 ? " GROUP BY %u" : ", %u", position + 1);
        sql_item(&on, " AND ", "hv_g%u.k%u = %s", number, variable, select_value(select, variable));
        position++;
    }
    g_autofree char *call = function_call(subquery, aggregation);
    sql_add(&columns, "%s AS result", call);
    g_autofree char *table = parenthesised(subquery, columns.text->str, positions.text->str);
    select_new_line(grouping.owner, grouping.owner->from.text);
    sql_add(&grouping.owner->from, "LEFT JOIN %s AS hv_g%u ON %s", table, number, on.text->str);
    return sql_format(dialect,
                      aggregation->function <= FUNCTION_SUM ? "COALESCE(hv_g%u.result, 0)"
                                                            : "hv_g%u.result",
                      number);
}

/* The text of a subquery that runs once for each outer row. Its joins start from that row and
 * follow its keys. With stale statistics MySQL would rather scan a whole table each time. */
static char *correlated(const Select *subquery, const char *columns)
{
    const gboolean pinned = dialect_is_mysql(select_dialect(subquery)) &&
                            strstr(subquery->from.text->str, "JOIN ") != NULL;
    g_autofree char *list = g_strconcat(pinned ? "STRAIGHT_JOIN " : "", columns, NULL);
    return parenthesised(subquery, list, "");
}

/* The largest value of a variable, or of 1, in the latest or first rows that pass their tests. Said
 * as "no other row is later", that would try every pair of an example's rows, so they are sorted
 * instead. NULL if the body is of another form. */
static char *sorted(const Select *select, const Body *body, const guint *variable)
{
    Extreme extreme;
    if (!extreme_find(body, select->bound, &extreme))
        return NULL;
    g_autoptr(Body) rows = body_slice(body, 0, extreme.n_rows);
    const VarSet bound = body_bound(rows);
    if (lacks_index(select, rows) || (variable != NULL && !varset_has(&bound, *variable)))
        return NULL;
    g_autoptr(Select) subquery = select_nested(select);
    select_join(subquery, rows);
    const char *date = select_value(subquery, extreme.date.variable);
    select_where(subquery, "%s IS NOT NULL", date);
    g_autoptr(Body) tests = extreme_tests(body, &extreme);
    g_autofree char *passes = select_condition(subquery, tests);
    const Dialect dialect = select_dialect(select);
    g_autofree char *value = sql_format(dialect, "CASE WHEN %s THEN %s END", passes,
                                        variable != NULL ? select_value(subquery, *variable) : "1");
    g_autofree char *order =
        sql_format(dialect, " ORDER BY %s%s, 1 DESC%s LIMIT 1", date, extreme.latest ? " DESC" : "",
                   dialect.flavor == FLAVOR_POSTGRESQL ? " NULLS LAST" : "");
    return parenthesised(subquery, value, order);
}

char *subquery_exists(const Select *select, const Body *body, gboolean negated)
{
    g_autofree char *extreme = sorted(select, body, NULL);
    if (extreme != NULL)
        return g_strconcat(extreme, negated ? " IS NULL" : " IS NOT NULL", NULL);
    /* Among the conditions of the outermost query, PostgreSQL makes a hash join of it anyway. */
    g_autofree char *count = select->depth > 0 || select_dialect(select).flavor != FLAVOR_POSTGRESQL
                                 ? grouped(select, &(Aggregation){FUNCTION_COUNT, body, 0})
                                 : NULL;
    if (count != NULL)
        return g_strconcat(count, negated ? " = 0" : " > 0", NULL);
    g_autoptr(Select) subquery = select_nested(select);
    select_join(subquery, body);
    /* The server can turn a condition of the outermost query into a join, in any order. */
    g_autofree char *text =
        select->depth > 0 ? correlated(subquery, "1") : parenthesised(subquery, "1", "");
    return g_strconcat(negated ? "NOT EXISTS " : "EXISTS ", text, NULL);
}

char *subquery_aggregate(const Select *select, const Literal *literal)
{
    const Aggregation aggregation = {literal->function, literal->body,
                                     literal->args[literal->arity - 1].variable};
    char *quicker = literal->function == FUNCTION_MAX
                        ? sorted(select, literal->body, &aggregation.variable)
                        : NULL;
    if (quicker != NULL || (quicker = grouped(select, &aggregation)) != NULL)
        return quicker;
    g_autoptr(Select) subquery = select_nested(select);
    select_join(subquery, literal->body);
    g_autofree char *call = function_call(subquery, &aggregation);
    return correlated(subquery, call);
}

char *subquery_value(const Select *select, const Body *body, guint variable, Column *column)
{
    g_autoptr(Select) subquery = select_nested(select);
    select_join(subquery, body);
    const gboolean looks_up = subquery->from.text->len > 0;
    *column = *select_column(subquery, variable);
    /* SQLite forgets the collation of a subquery's result. */
    column->converted =
        looks_up && column->collation != NULL && select_dialect(select).flavor == FLAVOR_SQLITE;
    return looks_up ? parenthesised(subquery, select_value(subquery, variable), " LIMIT 1")
                    : g_strdup(select_value(subquery, variable));
}
