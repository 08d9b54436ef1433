#include "db/server/inline_rows.h"

#include "db/types.h"

InlineRows inline_rows_new(Dialect dialect, const Column *columns, guint n_columns)
{
    return (InlineRows){columns, n_columns, sql_new(dialect), 0};
}

void inline_rows_clear(InlineRows *rows)
{
    sql_clear(&rows->sql);
}

void inline_rows_add(InlineRows *rows, const char *const *values)
{
    enum { MARIADB_HAS_VALUES = 100303 };
    const Dialect dialect = rows->sql.dialect;
    const gboolean has_values =
        dialect.flavor == FLAVOR_MARIADB && dialect.version >= MARIADB_HAS_VALUES;
    /* MySQL names the columns after a first SELECT. */
    const gboolean selects = dialect_is_mysql(dialect) && (rows->n_rows == 0 || !has_values);
    if (has_values && rows->n_rows == 1)
        sql_add(&rows->sql, " UNION ALL VALUES ");
    else if (rows->n_rows > 0)
        sql_add(&rows->sql, selects ? " UNION ALL " : ",");
    rows->n_rows++;
    sql_add(&rows->sql, selects ? "SELECT " : "(");
    for (guint i = 0; i < rows->n_columns; i++) {
        g_autofree char *constant = type_constant(rows->sql.dialect, &rows->columns[i], values[i]);
        sql_add(&rows->sql, i > 0 ? ",%s" : "%s", constant);
        if (selects && rows->n_rows == 1)
            sql_add(&rows->sql, " AS column%u", i + 1);
    }
    sql_add(&rows->sql, selects ? "" : ")");
}

char *inline_rows_query(const InlineRows *rows)
{
    const Dialect dialect = rows->sql.dialect;
    const gboolean mysql = dialect_is_mysql(dialect);
    g_auto(Sql) list = sql_new(dialect);
    for (guint i = 0; i < rows->n_columns; i++) {
        const Column *column = &rows->columns[i];
        g_autofree char *value =
            rows->n_rows > 0 ? g_strdup_printf("column%u", i + 1) : g_strdup("NULL");
        Column collated = *column;
        collated.converted = column->type == COLUMN_TEXT;
        g_autofree char *typed =
            mysql && column_kind(column) != KIND_DATE && column->type != COLUMN_TIME
                ? type_comparable(dialect, &collated, value)
                : type_cast(dialect, column, value);
        sql_item(&list, ", ", "%s AS %I", typed, column->name);
    }
    if (rows->n_rows == 0)
        return sql_format(dialect, "SELECT %s LIMIT 0", list.text->str);
    /* The limit makes MySQL store the converted values, which it can then index. */
    return sql_format(dialect,
                      mysql ? "SELECT %s FROM (%s) AS hv_rows LIMIT %u"
                            : "SELECT %s FROM (VALUES %s) AS hv_rows",
                      list.text->str, rows->sql.text->str, rows->n_rows);
}
