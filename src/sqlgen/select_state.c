#include "sqlgen/select_state.h"

#include <string.h>

#include "base/names.h"
#include "db/capability.h"
#include "db/formula_sql.h"
#include "db/location.h"
#include "db/server/server.h"
#include "db/types.h"
#include "sqlgen/relation_sql.h"

Select *select_new(const SqlContext *context)
{
    Select *select = g_new0(Select, 1);
    select->statement = g_new(SelectStatement, 1);
    *select->statement =
        (SelectStatement){context, g_ptr_array_new(), g_ptr_array_new_with_free_func(g_free),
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
    const char *dual = select->where.text->len > 0 ? select_dialect(select).server->dual : NULL;
    const char *from = select->from.text->len > 0 ? select->from.text->str : dual;
    if (from != NULL) {
        select_new_line(select, text);
        g_string_append_printf(text, "FROM %s", from);
    }
    if (select->where.text->len > 0) {
        select_new_line(select, text);
        g_string_append_printf(text, "WHERE %s", select->where.text->str);
    }
    return g_string_free(text, FALSE);
}

static char *under_collation(Dialect dialect, SelectBinding binding, const char *collation)
{
    Column column = *binding.column;
    column.converted = FALSE;
    column_collate(&column, collation);
    return type_comparable(dialect, &column, binding.expression);
}

char *select_comparison(const Select *select, SelectBinding left, Operator op, Term right)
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
    const SelectBinding other = select->bindings[right.variable];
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
        return select_comparison(
            select, (SelectBinding){.expression = comparable, .column = column}, OP_EQUAL, term);
    varset_add(&select->bound, term.variable);
    select->bindings[term.variable] = (SelectBinding){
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
static const char *new_alias(SelectStatement *statement, const Relation *relation)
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

static char *next_table(SelectStatement *statement, const Relation *relation)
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
    return dialect.server->indexes_copies &&
           (varset_count(select->outer) > 0 || !dialect_has(dialect, CAPABILITY_HASH_JOINS)) &&
           select_lacks_index(literal, select->bound);
}

/* "table AS alias". A limit that no table reaches makes the server copy the rows once, and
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

void select_join_literal(Select *select, const Literal *literal)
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
