#include "sqlgen/relation_sql.h"

#include "base/formula.h"
#include "db/types.h"

char *relation_sql_columns(Dialect dialect, const char *alias, const Relation *relation)
{
    Sql list = sql_new(dialect);
    for (guint i = 0; i < relation->arity; i++)
        sql_item(&list, ", ", "%T", alias, relation->columns[i].name);
    return sql_steal(&list);
}

static gboolean same_name(const void *a, const void *b)
{
    return ((const Column *)a)->name == ((const Column *)b)->name;
}

/* The stored Columns that the arguments read, each once. One that is an argument itself is listed
 * as that, for it may be compared in a way of its own. */
static GPtrArray *stored_columns(const Relation *relation)
{
    g_autoptr(GPtrArray) all = g_ptr_array_new();
    for (guint pass = 0; pass < 2; pass++) {
        for (guint i = 0; i < relation->arity; i++) {
            if ((relation->columns[i].formula != NULL) == (pass == 1))
                formula_add_sources(&relation->columns[i], all);
        }
    }
    GPtrArray *stored = g_ptr_array_new();
    for (guint i = 0; i < all->len; i++) {
        if (!g_ptr_array_find_with_equal_func(stored, all->pdata[i], same_name, NULL))
            g_ptr_array_add(stored, all->pdata[i]);
    }
    return stored;
}

/* The columns are named, because * would leave out the invisible ones. */
static char *list_stored(Dialect dialect, const char *alias, const Relation *relation,
                         gboolean comparable)
{
    g_autoptr(GPtrArray) columns = stored_columns(relation);
    Sql list = sql_new(dialect);
    for (guint i = 0; i < columns->len; i++) {
        const Column *column = columns->pdata[i];
        g_autofree char *name = sql_format(dialect, "%T", alias, column->name);
        g_autofree char *value = type_comparable(dialect, column, name);
        sql_item(&list, ", ", comparable && column->converted ? "%s AS %I" : "%s",
                 comparable ? value : name, column->name);
    }
    return sql_steal(&list);
}

char *relation_sql_stored_columns(Dialect dialect, const Relation *relation)
{
    return list_stored(dialect, NULL, relation, FALSE);
}

char *relation_sql_comparable_columns(Dialect dialect, const char *alias, const Relation *relation)
{
    return list_stored(dialect, alias, relation, TRUE);
}

char *relation_sql_source(Dialect dialect, const Relation *relation)
{
    if (relation->query != NULL)
        return sql_format(dialect, "(%s)", relation->query);
    if (relation->filter != NULL) {
        g_autofree char *columns = relation_sql_stored_columns(dialect, relation);
        return sql_format(dialect, "(SELECT %s FROM %T WHERE (%s))", columns, relation->schema,
                          relation->table, relation->filter);
    }
    if (relation->origins == NULL)
        return sql_format(dialect, "%T", relation->schema, relation->table);
    g_auto(Sql) values = sql_new(dialect);
    for (guint i = 0; i < relation->origins->len; i++) {
        const Origin *origin = &g_array_index(relation->origins, Origin, i);
        g_autofree char *name = sql_format(dialect, "%I", origin->column.name);
        g_autofree char *value = type_comparable(dialect, &origin->column, name);
        sql_item(&values, "\n    UNION ", "SELECT %s AS %I FROM %T WHERE %s IS NOT NULL", value,
                 relation->columns[0].name, origin->schema, origin->table, name);
    }
    return g_strconcat("(", values.text->str, ")", NULL);
}
