#include "sqlgen/select.h"

#include <string.h>

#include "db/capability.h"
#include "db/server/server.h"
#include "db/types.h"
#include "logic/extreme.h"
#include "sqlgen/grouping.h"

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
    const SelectBinding value = subquery->bindings[aggregation->variable];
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

/* The aggregate's value from a grouped query, or NULL if a subquery is the better or only way. */
static char *grouped(const Select *select, const Aggregation *aggregation)
{
    Grouping grouping;
    if (!grouping_plan(select, aggregation->body, &grouping))
        return NULL;
    const Dialect dialect = select_dialect(select);
    const guint number = ++select->statement->n_groupings;
    g_autoptr(Select) subquery = grouping_start(select, &grouping);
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
 * follow its keys. */
static char *correlated(const Select *subquery, const char *columns)
{
    const gboolean joins = strstr(subquery->from.text->str, "JOIN ") != NULL;
    g_autofree char *list =
        g_strconcat(joins ? SERVER_SQL(select_dialect(subquery), pin_joins) : "", columns, NULL);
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
    if (grouping_lacks_index(select, rows) || (variable != NULL && !varset_has(&bound, *variable)))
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
                   SERVER_SQL(dialect, nulls_last));
    return parenthesised(subquery, value, order);
}

/* The condition that `body` has a solution or, if `negated`, that it has none. */
static char *subquery_exists(const Select *select, const Body *body, gboolean negated)
{
    g_autofree char *extreme = sorted(select, body, NULL);
    if (extreme != NULL)
        return g_strconcat(extreme, negated ? " IS NULL" : " IS NOT NULL", NULL);
    g_autofree char *count = select->depth > 0 || !select_dialect(select).server->hashes_exists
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

static char *subquery_aggregate(const Select *select, const Literal *literal)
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

static void test_exists(Select *select, const Body *body, gboolean negated)
{
    g_autofree char *condition = subquery_exists(select, body, negated);
    select_where(select, "%s", condition);
}

static void test_missing(Select *select, const Literal *literal)
{
    const SelectBinding binding = select->bindings[literal->args[0].variable];
    const char *test = column_kind(binding.column) == KIND_DATE
                           ? SERVER_SQL(select_dialect(select), date_is_null)
                           : "IS NULL";
    select_where(select, "%s %s", binding.expression,
                 literal->op == OP_EQUAL ? test : "IS NOT NULL");
}

static void test_choice(Select *select, const Literal *literal)
{
    const SelectBinding tested = select->bindings[literal->args[0].variable];
    const gboolean is_range = literal->kind == LITERAL_BETWEEN;
    g_auto(Sql) values = sql_new(select_dialect(select));
    for (guint i = 1; i < literal->arity; i++) {
        g_autofree char *constant =
            type_constant(values.dialect, tested.column, literal->args[i].text);
        sql_item(&values, is_range ? " AND " : ", ", "%s", constant);
    }
    select_where(select, is_range ? "%s BETWEEN %s" : "%s IN (%s)", tested.expression,
                 values.text->str);
}

static void test_quorum(Select *select, const Literal *literal)
{
    g_auto(Sql) count = sql_new(select_dialect(select));
    for (guint i = 0; i < literal->body->len; i++) {
        g_autofree char *condition = select_condition(select, quorum_condition(literal, i));
        sql_item(&count, "\n    + ", "CASE WHEN %s THEN 1 ELSE 0 END", condition);
    }
    select_where(select, "%s >= %u", count.text->str, quorum_needs(literal));
}

static char *computation(const Select *select, const Literal *literal)
{
    if (literal->kind == LITERAL_AGGREGATE)
        return subquery_aggregate(select, literal);
    return (literal->kind == LITERAL_DAYS ? type_days_between : type_ratio)(
        select_dialect(select), select_value(select, literal->args[1].variable),
        select_value(select, literal->args[2].variable));
}

static void compute(Select *select, const Literal *literal)
{
    g_autofree char *value = computation(select, literal);
    select_unify(select, literal->args[0], &COMPUTED_COLUMN, value);
}

static void test_literal(Select *select, const Literal *literal)
{
    if (literal_computes(literal)) {
        compute(select, literal);
    } else if (literal->kind == LITERAL_NOT) {
        test_exists(select, literal->body, TRUE);
    } else if (literal->kind == LITERAL_MISSING) {
        test_missing(select, literal);
    } else if (literal->kind == LITERAL_AMONG || literal->kind == LITERAL_BETWEEN) {
        test_choice(select, literal);
    } else if (literal->kind == LITERAL_QUORUM) {
        test_quorum(select, literal);
    } else {
        g_autofree char *condition = select_comparison(
            select, select->bindings[literal->args[0].variable], literal->op, literal->args[1]);
        select_where(select, "%s", condition);
    }
}

void select_join(Select *select, const Body *body)
{
    g_autoptr(GPtrArray) waiting = g_ptr_array_new();
    for (guint i = 0; i < body->len; i++) {
        if (body_at(body, i)->kind == LITERAL_RELATION)
            g_ptr_array_add(waiting, body_at(body, i));
    }
    while (waiting->len > 0) {
        guint next = 0; /* the first that has something to join on, if any has */
        while (next < waiting->len &&
               !varset_meets(literal_variables(body_at(waiting, next)), select->bound))
            next++;
        select_join_literal(select, g_ptr_array_steal_index(waiting, next % waiting->len));
    }
    for (guint i = 0; i < body->len; i++) {
        if (body_at(body, i)->kind != LITERAL_RELATION)
            test_literal(select, body_at(body, i));
    }
}

void select_join_optional(Select *select, const Body *body)
{
    g_autoptr(Select) inner = select_nested(select);
    inner->outer = select->outer;
    select_join(inner, body);
    select_new_line(select, select->from.text);
    sql_add(&select->from, "LEFT JOIN %s ON %s", inner->from.text->str, inner->where.text->str);
    VARSET_FOREACH (variable, &inner->bound) {
        if (!varset_has(&select->bound, variable))
            select->bindings[variable] =
                (SelectBinding){inner->bindings[variable].expression,
                                inner->bindings[variable].column, NULL, select};
    }
    select->bound = inner->bound;
}

/* The part that gives values to the most of `missing`, best of all one that joins on to the tables
 * already there. -1 if none does. */
static int best_provider(const Select *select, const GPtrArray *parts, VarSet missing)
{
    int best = -1;
    guint best_merit = 0;
    for (guint i = 0; i < parts->len; i++) {
        const VarSet bound = body_bound(parts->pdata[i]);
        guint merit = varset_count(varset_both(bound, missing));
        if (merit > 0 && varset_meets(bound, select->bound))
            merit += VARIABLE_LIMIT;
        if (merit > best_merit) {
            best = (int)i;
            best_merit = merit;
        }
    }
    return best;
}

/* A wanted result can only be computed where its inputs have their values. */
static VarSet with_inputs(const Body *body, VarSet wanted)
{
    const VarSet available = varset_union(body_bound(body), body_computed(body));
    for (guint i = body->len; i-- > 0;) {
        const Literal *literal = body_at(body, i);
        if (literal_computes(literal) && varset_has(&wanted, literal->args[0].variable))
            wanted = varset_union(wanted, varset_both(literal_variables(literal), available));
    }
    return wanted;
}

static guint count_tables(const Body *body)
{
    guint count = 0;
    for (guint i = 0; i < body->len; i++)
        count += body_at(body, i)->body != NULL ? count_tables(body_at(body, i)->body)
                                                : body_at(body, i)->relation != NULL;
    return count;
}

/* Servers try conditions as they are written, and stop at the first that fails. */
static int cheapest_first(const void *a, const void *b)
{
    return (int)count_tables(*(const Body *const *)a) - (int)count_tables(*(const Body *const *)b);
}

static void require_parts(Select *select, const Body *body, VarSet wanted)
{
    wanted = with_inputs(body, wanted);

    /* Join first. A test waits, for it may need a wanted variable from another part. */
    g_autoptr(GPtrArray) parts = body_split(body, varset_union(select->bound, wanted));
    g_autoptr(Body) rest = g_ptr_array_new();
    for (int next = 0;
         (next = best_provider(select, parts, varset_minus(wanted, select->bound))) >= 0;) {
        g_autoptr(Body) part = g_ptr_array_steal_index(parts, (guint)next);
        g_autoptr(Body) relations = g_ptr_array_new();
        for (guint i = 0; i < part->len; i++)
            g_ptr_array_add(body_at(part, i)->kind == LITERAL_RELATION ? relations : rest,
                            body_at(part, i));
        select_join(select, relations);
    }
    select_join(select, rest);
    g_ptr_array_sort(parts, cheapest_first);
    for (guint i = 0; i < parts->len; i++) {
        const Body *part = parts->pdata[i];
        gboolean has_relation = FALSE;
        for (guint j = 0; j < part->len; j++)
            has_relation |= body_at(part, j)->kind == LITERAL_RELATION;
        if (has_relation)
            test_exists(select, part, FALSE);
        else
            select_join(select, part);
    }
}

void select_require(Select *select, const Body *whole, VarSet wanted)
{
    /* The example's own row multiplies nothing, and once it is joined the rest falls apart. */
    const gboolean anchored = whole->len > 0 && body_at(whole, 0)->relation != NULL &&
                              body_at(whole, 0)->relation->anchors;
    if (anchored)
        select_join_literal(select, body_at(whole, 0));
    g_autoptr(Body) body = body_slice(whole, anchored ? 1 : 0, whole->len);
    require_parts(select, body, wanted);
}

char *select_condition(const Select *select, const Body *body)
{
    g_autoptr(Select) inner = select_nested(select);
    require_parts(inner, body, (VarSet){{0}});
    return g_strdup(inner->where.text->len > 0 ? inner->where.text->str : "1 = 1");
}

char *select_look_up(const Select *select, const Body *body, guint variable, Column *column)
{
    g_autoptr(Select) subquery = select_nested(select);
    select_join(subquery, body);
    const gboolean looks_up = subquery->from.text->len > 0;
    *column = *select_column(subquery, variable);
    column->converted = looks_up && column->collation != NULL &&
                        !dialect_has(select_dialect(select), CAPABILITY_VIEWS_KEEP_COLLATION);
    return looks_up ? parenthesised(subquery, select_value(subquery, variable), " LIMIT 1")
                    : g_strdup(select_value(subquery, variable));
}
