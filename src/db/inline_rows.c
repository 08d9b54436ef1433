#include "db/inline_rows.h"

#include "db/server/server.h"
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
    const Dialect dialect = rows->sql.dialect;
    g_auto(GStrv) constants = g_new0(char *, rows->n_columns + 1);
    for (guint i = 0; i < rows->n_columns; i++)
        constants[i] = type_constant(dialect, &rows->columns[i], values[i]);
    if (dialect.server->add_inline_row != NULL) {
        dialect.server->add_inline_row(dialect, rows->sql.text, rows->n_rows, constants);
    } else {
        g_autofree char *list = g_strjoinv(",", constants);
        sql_item(&rows->sql, ",", "(%s)", list);
    }
    rows->n_rows++;
}

char *inline_rows_query(const InlineRows *rows)
{
    const Dialect dialect = rows->sql.dialect;
    const Server *server = dialect.server;
    g_auto(Sql) list = sql_new(dialect);
    for (guint i = 0; i < rows->n_columns; i++) {
        const Column *column = &rows->columns[i];
        g_autofree char *value =
            rows->n_rows > 0 ? g_strdup_printf("column%u", i + 1) : g_strdup("NULL");
        g_autofree char *typed = (server->inline_value != NULL ? server->inline_value
                                                               : type_cast)(dialect, column, value);
        sql_item(&list, ", ", "%s AS %I", typed, column->name);
    }
    if (rows->n_rows == 0)
        return sql_format(dialect, "SELECT %s LIMIT 0", list.text->str);
    return sql_format(dialect, SERVER_SQL(dialect, inline_query), list.text->str,
                      rows->sql.text->str, rows->n_rows);
}
