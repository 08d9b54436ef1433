#include "run/theory/witness.h"

#include "base/date.h"
#include "base/formula.h"
#include "db/types.h"
#include "sqlgen/select.h"

/* A date that the query computes has lost its stored spelling, so it gets the shortest one. */
static json_t *cell_json(const Column *column, const char *cell)
{
    if (cell == NULL)
        return json_null();
    g_autofree char *date =
        column_kind(column) == KIND_DATE && column->date_source != DATES_AS_STORED
            ? date_canonical(cell)
            : NULL;
    g_autofree char *valid = g_utf8_make_valid(date != NULL ? date : cell, -1);
    return json_string(valid);
}

static GPtrArray *ask(Db *db, GHashTable *answers, const char *query, GError **error)
{
    GPtrArray *rows = answers != NULL ? g_hash_table_lookup(answers, query) : NULL;
    if (rows != NULL)
        return g_ptr_array_ref(rows);
    rows = db_rows(db, error, "%s", query);
    if (rows != NULL && answers != NULL)
        g_hash_table_insert(answers, g_strdup(query), g_ptr_array_ref(rows));
    return rows;
}

GHashTable *witness_answers_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
                                 (GDestroyNotify)g_ptr_array_unref);
}

static json_t *solution_json(const Body *body, json_t *values)
{
    json_t *tables = json_array();
    for (guint i = 0; i < body->len; i++) {
        const Literal *literal = body_at(body, i);
        if (literal->relation == NULL || literal->relation->table == NULL)
            continue;
        json_t *row = json_object();
        for (guint j = 0; j < literal->arity; j++) {
            const Term term = literal->args[j];
            if (formula_is(&literal->relation->columns[j], FORMULA_TEXT))
                continue; /* a constant that a polymorphic join compares with */
            if (json_object_get(row, literal->relation->columns[j].name) != NULL)
                continue; /* a second reading of a column */
            json_object_set_new(row, literal->relation->columns[j].name,
                                term_is_variable(term)
                                    ? json_incref(json_array_get(values, term.variable))
                                    : json_string(term.text));
        }
        json_array_append_new(tables,
                              json_pack("{ss so}", "table", literal->relation->table, "row", row));
    }
    return json_pack("{so so}", "tables", tables, "values", values);
}

json_t *witness_find(Db *db, GHashTable *answers, const Body *body, guint limit, GError **error)
{
    const SqlContext context = {.dialect = db->dialect};
    g_autoptr(Select) select = select_new(&context);
    select_join(select, body);
    const VarSet variables = varset_union(body_bound(body), body_computed(body));
    g_auto(Sql) columns = sql_new(db->dialect);
    sql_add(&columns, "1");
    VARSET_FOREACH (variable, &variables) {
        const Column *column = select_column(select, variable);
        g_autofree char *value =
            column_is_ordered(column)
                ? g_strdup(select_value(select, variable))
                : type_read(db->dialect, column, select_value(select, variable));
        sql_add(&columns, ", %s", value);
    }
    g_autofree char *all = select_text(select, columns.text->str);
    g_autofree char *query = g_strdup_printf("%s LIMIT %u", all, limit);
    g_autoptr(GPtrArray) rows = ask(db, answers, query, error);
    json_t *solutions = rows != NULL ? json_array() : NULL;
    for (guint i = 0; rows != NULL && i < rows->len; i++) {
        json_t *values = json_array();
        guint cell = 1;
        VARSET_FOREACH (variable, &variables) {
            while (json_array_size(values) < variable)
                json_array_append_new(values, json_null());
            json_array_append_new(
                values, cell_json(select_column(select, variable), db_cell(rows, i, cell++)));
        }
        json_array_append_new(solutions, solution_json(body, values));
    }
    return solutions;
}
