#include "sqlgen/select.h"

#include <string.h>

#include "base/names.h"
#include "db/formula_sql.h"
#include "db/location.h"
#include "db/types.h"
#include "sqlgen/relation_sql.h"
#include "sqlgen/select_state.h"
#include "sqlgen/subquery.h"

Select *select_new(const SqlContext *context)
{
    Select *select = g_new0(Select, 1);
    select->statement = g_new(Statement, 1);
    *select->statement =
        (Statement){context, g_ptr_array_new(), g_ptr_array_new_with_free_func(g_free),
                    g_string_chunk_new(VARIABLE_LIMIT), 0};
    select->from = sql_new(context->dialect);
    select->where = sql_new(context->dialect);
    return select;
}

Select *select_nested(const Select *outer)
{
    Select *select = g_memdup2(outer, sizeof *outer);
    select->depth++;
    select->outer = outer->bound;
    select->from = sql_new(select_dialect(outer));
    select->where = sql_new(select_dialect(outer));
    return select;
}

void select_free(Select *select)
{
    if (select == NULL)
        return;
    if (select->depth == 0) {
        g_ptr_array_unref(select->statement->relations);
        g_ptr_array_unref(select->statement->aliases);
        g_string_chunk_free(select->statement->strings);
        g_free(select->statement);
    }
    sql_clear(&select->from);
    sql_clear(&select->where);
    g_free(select);
}

void select_new_line(const Select *select, GString *text)
{
    g_string_append_c(text, '\n');
    for (guint i = 0; i < select->depth; i++)
        g_string_append(text, "    ");
}

void select_from(Select *select, const char *table)
{
    sql_add(&select->from, "%s", table);
}

void select_where(Select *select, const char *format, ...)
{
    if (select->where.text->len > 0) {
        select_new_line(select, select->where.text);
        sql_add(&select->where, "  AND ");
    }
    va_list args;
    va_start(args, format);
    sql_add_va(&select->where, format, args);
    va_end(args);
}

const char *select_value(const Select *select, guint variable)
{
    return select->bindings[variable].expression;
}

const Column *select_column(const Select *select, guint variable)
{
    return select->bindings[variable].column;
}

char *select_text(const Select *select, const char *columns)
{
    GString *text = g_string_new("SELECT ");
    g_string_append(text, columns);
    const gboolean needs_dual =
        dialect_is_mysql(select_dialect(select)) && select->where.text->len > 0;
    if (select->from.text->len > 0 || needs_dual) {
        select_new_line(select, text);
        g_string_append_printf(text, "FROM %s",
                               select->from.text->len > 0 ? select->from.text->str : "DUAL");
    }
    if (select->where.text->len > 0) {
        select_new_line(select, text);
        g_string_append_printf(text, "WHERE %s", select->where.text->str);
    }
    return g_string_free(text, FALSE);
}

static char *under_collation(Dialect dialect, Binding binding, const char *collation)
{
    Column column = *binding.column;
    column.converted = FALSE;
    column_collate(&column, collation);
    return type_comparable(dialect, &column, binding.expression);
}

/* `left op right`, where `left` has a value. */
static char *comparison(const Select *select, Binding left, Operator op, Term right)
{
    static const char *const operators[] = {
        [OP_EQUAL] = "=",    [OP_UNEQUAL] = "<>", [OP_LESS] = "<",
        [OP_AT_MOST] = "<=", [OP_GREATER] = ">",  [OP_AT_LEAST] = ">=",
    };
    const Dialect dialect = select_dialect(select);
    if (!term_is_variable(right)) {
        g_autofree char *constant = type_constant(dialect, left.column, right.text);
        return g_strjoin(" ", left.expression, operators[op], constant, NULL);
    }
    const Binding other = select->bindings[right.variable];
    const char *collation = collation_common(left.column->collation, other.column->collation);
    g_autofree char *first = under_collation(dialect, left, collation);
    g_autofree char *second = under_collation(dialect, other, collation);
    return g_strjoin(" ", first, operators[op], second, NULL);
}

/* Binds a new variable and returns NULL, or else returns the condition. */
static char *unify(Select *select, Term term, const Column *column, const char *comparable,
                   const char *source)
{
    if (!term_is_variable(term) || varset_has(&select->bound, term.variable))
        return comparison(select, (Binding){.expression = comparable, .column = column}, OP_EQUAL,
                          term);
    varset_add(&select->bound, term.variable);
    select->bindings[term.variable] = (Binding){
        g_string_chunk_insert(select->statement->strings, comparable), column, source, select};
    return NULL;
}

void select_unify(Select *select, Term term, const Column *column, const char *expression)
{
    g_autofree char *comparable = type_comparable(select_dialect(select), column, expression);
    g_autofree char *condition = unify(select, term, column, comparable, NULL);
    if (condition != NULL)
        select_where(select, "%s", condition);
}

/* The predicate's name, with a number if that is taken. */
static const char *new_alias(Statement *statement, const Relation *relation)
{
    const char *stem =
        g_ascii_strncasecmp(relation->predicate, "hv_", 3) == 0 ? "t" : relation->predicate;
    for (guint number = 1;; number++) {
        const char *alias = number == 1 ? name_make("%s", stem) : name_make("%s%u", stem, number);
        g_autofree char *lower = g_utf8_strdown(alias, -1);
        if (!g_ptr_array_find_with_equal_func(statement->aliases, lower, g_str_equal, NULL)) {
            g_ptr_array_add(statement->aliases, g_steal_pointer(&lower));
            return alias;
        }
    }
}

static char *next_table(Statement *statement, const Relation *relation)
{
    const SqlContext *context = statement->context;
    guint occurrence = 0;
    for (guint i = 0; i < statement->relations->len; i++)
        occurrence += statement->relations->pdata[i] == relation;
    g_ptr_array_add(statement->relations, (void *)relation);
    char *table =
        context->table_for != NULL ? context->table_for(relation, occurrence, context->data) : NULL;
    return table != NULL ? table : relation_sql_source(context->dialect, relation);
}

gboolean select_lacks_index(const Literal *literal, VarSet bound)
{
    gboolean joined = FALSE;
    for (guint i = 0; i < literal->arity; i++) {
        const Column *column = &literal->relation->columns[i];
        if (!term_is_variable(literal->args[i]) || !varset_has(&bound, literal->args[i].variable))
            continue;
        if (!column->unindexed && !(column->converted && literal->relation->table != NULL))
            return FALSE;
        joined = TRUE;
    }
    return joined;
}

/* Whether the server would scan the literal's table for each row that it is joined to, where it
 * could index a copy. */
static gboolean needs_copy(const Select *select, const Literal *literal)
{
    const Dialect dialect = select_dialect(select);
    return dialect.flavor != FLAVOR_POSTGRESQL &&
           (varset_count(select->outer) > 0 || !dialect_has_hash_joins(dialect)) &&
           select_lacks_index(literal, select->bound);
}

/* "table AS alias". A limit that no table reaches makes MySQL and SQLite copy the rows once, and
 * index the copy. */
static char *source_text(Select *select, const Relation *relation, const char *alias,
                         gboolean copied)
{
    const Dialect dialect = select_dialect(select);
    g_autofree char *table = next_table(select->statement, relation);
    if (copied) {
        g_autofree char *columns = relation_sql_comparable_columns(dialect, NULL, relation);
        return sql_format(dialect, "(SELECT %s FROM %s AS hv_t LIMIT 9223372036854775807) AS %I",
                          columns, table, alias);
    }
    g_autofree char *unaliased = sql_format(dialect, "%T", relation->schema, alias);
    return sql_format(
        dialect,
        strcmp(table, unaliased) == 0 && !location_is_in_name(relation->schema) ? "%s" : "%s AS %I",
        table, alias);
}

static void join_literal(Select *select, const Literal *literal)
{
    const Dialect dialect = select_dialect(select);
    const gboolean first = select->from.text->len == 0;
    const gboolean copied = needs_copy(select, literal);
    const char *alias = new_alias(select->statement, literal->relation);
    g_autofree char *source = source_text(select, literal->relation, alias, copied);
    /* What stands in for a relation may be a temporary table, which MySQL cannot name twice. */
    const SqlContext *context = select->statement->context;
    g_autofree char *stand_in =
        context->table_for != NULL ? context->table_for(literal->relation, 0, context->data) : NULL;
    const char *origin =
        stand_in == NULL ? g_string_chunk_insert(select->statement->strings, source) : NULL;
    g_auto(Sql) on = sql_new(dialect);
    for (guint i = 0; i < literal->arity; i++) {
        const Column *column = &literal->relation->columns[i];
        Column read = *column;
        read.converted &= !copied || column->formula != NULL; /* a copy is converted already */
        g_autofree char *value = formula_sql(dialect, &read, alias);
        g_autofree char *condition = unify(select, literal->args[i], column, value, origin);
        if (condition != NULL && !first && term_is_variable(literal->args[i]) &&
            !varset_has(&select->outer, literal->args[i].variable))
            sql_item(&on, " AND ", "%s", condition);
        else if (condition != NULL)
            select_where(select, "%s", condition);
    }
    if (!first) {
        select_new_line(select, select->from.text);
        sql_add(&select->from, on.text->len > 0 ? "JOIN " : "CROSS JOIN ");
    }
    sql_add(&select->from, "%s%s%s", source, on.text->len > 0 ? " ON " : "", on.text->str);
}

static void test_exists(Select *select, const Body *body, gboolean negated)
{
    g_autofree char *condition = subquery_exists(select, body, negated);
    select_where(select, "%s", condition);
}

static void test_missing(Select *select, const Literal *literal)
{
    const Binding binding = select->bindings[literal->args[0].variable];
    /* To MySQL a zero date in a NOT NULL column both IS NULL and IS NOT NULL. */
    const gboolean trap =
        dialect_is_mysql(select_dialect(select)) && column_kind(binding.column) == KIND_DATE;
    const char *test = trap ? "<=> NULL" : "IS NULL";
    select_where(select, "%s %s", binding.expression,
                 literal->op == OP_EQUAL ? test : "IS NOT NULL");
}

static void test_choice(Select *select, const Literal *literal)
{
    const Binding tested = select->bindings[literal->args[0].variable];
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
        g_autofree char *condition = comparison(select, select->bindings[literal->args[0].variable],
                                                literal->op, literal->args[1]);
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
        join_literal(select, g_ptr_array_steal_index(waiting, next % waiting->len));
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
            select->bindings[variable] = (Binding){inner->bindings[variable].expression,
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
        join_literal(select, body_at(whole, 0));
    g_autoptr(Body) body = body_slice(whole, anchored ? 1 : 0, whole->len);
    require_parts(select, body, wanted);
}

char *select_condition(const Select *select, const Body *body)
{
    g_autoptr(Select) inner = select_nested(select);
    require_parts(inner, body, (VarSet){{0}});
    return g_strdup(inner->where.text->len > 0 ? inner->where.text->str : "1 = 1");
}
