#include "sqlgen/view.h"

#include "db/server/server.h"
#include "db/types.h"

/* A value that comes from no column has no type or collation, so it is given the head's. */
static char *typed_constant(Dialect dialect, const Column *column, const char *text)
{
    g_autofree char *constant = type_constant(dialect, column, text);
    if (column->type == COLUMN_UNKNOWN || (text != NULL && column_kind(column) == KIND_NUMBER))
        return g_steal_pointer(&constant);
    return type_cast(dialect, column, constant);
}

static char *head_value(const Select *select, Dialect dialect, Term term, const Column *column)
{
    if (!term_is_variable(term) || select_value(select, term.variable) == NULL)
        return typed_constant(dialect, column, term.text);
    Column own = *select_column(select, term.variable);
    own.converted = FALSE;
    column_collate(&own, column->collation);
    return type_comparable(dialect, &own, select_value(select, term.variable));
}

static gboolean needs_cast(const Select *select, Dialect dialect, Term term, const Column *column)
{
    const Column *own = term_is_variable(term) ? select_column(select, term.variable) : NULL;
    return !dialect.server->has_few_casts || own == NULL || own->type != column->type ||
           own->width != column->width || own->scale != column->scale || own->type == COLUMN_TEXT;
}

char *view_clause_rows(const SqlContext *context, const Clause *clause, guint flags)
{
    const Dialect dialect = context->dialect;
    g_autoptr(Select) select = select_new(context);
    if (flags & ROWS_FLAT)
        select_join(select, clause->body);
    else
        select_require(select, clause->body, literal_variables(clause->head));

    g_auto(Sql) columns = sql_new(dialect);
    sql_add(&columns, flags & ROWS_DISTINCT ? "DISTINCT " : "");
    for (guint i = 0; i < clause->head->arity; i++) {
        const Column *column = &clause->head->relation->columns[i];
        g_autofree char *value = head_value(select, dialect, clause->head->args[i], column);
        g_autofree char *cast =
            (flags & ROWS_CAST) && needs_cast(select, dialect, clause->head->args[i], column)
                ? type_cast(dialect, column, value)
                : NULL;
        sql_add(&columns, "%s%s AS %I", i > 0 ? ", " : "", cast != NULL ? cast : value,
                column->name);
    }
    return select_text(select, columns.text->str);
}

/* The clauses start with the same anchor, so one pass over its table tries them all. */
static char *decision_rows(const SqlContext *context, const Theory *clauses)
{
    const Dialect dialect = context->dialect;
    const Clause *last = theory_at(clauses, clauses->len - 1);
    const guint n_keys = last->head->arity - 1;
    const Column *columns = last->head->relation->columns;
    g_autoptr(Select) select = select_new(context);
    select_join(select, last->body);
    g_auto(Sql) list = sql_new(dialect);
    for (guint i = 0; i < n_keys; i++) {
        g_autofree char *value = head_value(select, dialect, last->head->args[i], &columns[i]);
        sql_add(&list, "%s AS %I, ", value, columns[i].name);
    }
    sql_add(&list, "CASE");
    for (guint i = 0; i < clauses->len; i++) {
        const Clause *clause = theory_at(clauses, i);
        g_autoptr(Body) rest = body_slice(clause->body, 1, clause->body->len);
        g_autofree char *condition = select_condition(select, rest);
        g_autofree char *value =
            typed_constant(dialect, &columns[n_keys], clause->head->args[n_keys].text);
        if (clause == last && i > 0)
            sql_add(&list, "\n  ELSE %s", value);
        else
            sql_add(&list, "\n  WHEN %s THEN %s", condition, value);
    }
    sql_add(&list, "\n  END AS %I", columns[n_keys].name);
    return select_text(select, list.text->str);
}

char *view_union_rows(const SqlContext *context, const Theory *clauses)
{
    if (theory_at(clauses, 0)->head->relation->decides)
        return decision_rows(context, clauses);
    enum { BRANCH_LIMIT = 200 }; /* SQLite takes 500 in one compound query */
    Sql all = sql_new(context->dialect);
    for (guint start = 0; start < clauses->len; start += BRANCH_LIMIT) {
        g_auto(Sql) branches = sql_new(context->dialect);
        for (guint i = start; i < clauses->len && i < start + BRANCH_LIMIT; i++) {
            g_autofree char *rows = view_clause_rows(context, theory_at(clauses, i),
                                                     clauses->len == 1 ? ROWS_DISTINCT : ROWS_ALL);
            sql_item(&branches, "\nUNION\n", "%s", rows);
        }
        sql_item(&all, "\nUNION\n",
                 clauses->len > BRANCH_LIMIT ? "SELECT * FROM (%s) AS hv_part" : "%s",
                 branches.text->str);
    }
    return sql_steal(&all);
}

char *view_create(Dialect dialect, const char *schema, const char *name, const char *rows)
{
    const Server *server = dialect.server;
    return sql_format(dialect,
                      server->replace_view != NULL ? server->replace_view(dialect)
                                                   : "CREATE VIEW %T AS\n%s",
                      schema, name, rows);
}
