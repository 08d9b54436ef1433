#include "db/sql.h"

#include "db/location.h"
#include "db/server/server.h"

const char *dialect_name(Dialect dialect)
{
    return dialect.product;
}

const char *dialect_fold_name(Dialect dialect, const char *name)
{
    if (!dialect.folds_names)
        return g_intern_string(name);
    g_autofree char *folded = dialect.server->folds_only_ascii || !g_utf8_validate(name, -1, NULL)
                                  ? g_ascii_strdown(name, -1)
                                  : g_utf8_strdown(name, -1);
    return g_intern_string(folded);
}

gboolean dialect_same_name(Dialect dialect, const char *a, const char *b)
{
    return dialect_fold_name(dialect, a) == dialect_fold_name(dialect, b);
}

Sql sql_new(Dialect dialect)
{
    return (Sql){dialect, g_string_new(NULL)};
}

void sql_clear(Sql *sql)
{
    if (sql->text != NULL)
        g_free(sql_steal(sql));
}

char *sql_steal(Sql *sql)
{
    return g_string_free(g_steal_pointer(&sql->text), FALSE);
}

static void add_quoted(GString *out, const char *text, char quote)
{
    g_string_append_c(out, quote);
    for (; *text != '\0'; text++) {
        if (*text == quote)
            g_string_append_c(out, quote);
        g_string_append_c(out, *text);
    }
    g_string_append_c(out, quote);
}

static void add_name(Sql *sql, const char *name)
{
    add_quoted(sql->text, name, SERVER_SQL(sql->dialect, name_quote)[0]);
}

static void add_table(Sql *sql, const char *schema, const char *name)
{
    const Location location =
        location_is_in_name(schema) ? location_read(name) : (Location){schema, name};
    if (location.schema != NULL) {
        add_name(sql, location.schema);
        g_string_append_c(sql->text, '.');
    }
    add_name(sql, location.table);
}

static void add_string(Sql *sql, const char *value)
{
    const Server *server = sql->dialect.server;
    if (value == NULL)
        g_string_append(sql->text, "NULL");
    else if (server->add_odd_string == NULL || !server->add_odd_string(sql->text, value))
        add_quoted(sql->text, value, '\'');
}

void sql_add_va(Sql *sql, const char *format, va_list args)
{
    for (const char *at = format; *at != '\0'; at++) {
        if (*at != '%') {
            g_string_append_c(sql->text, *at);
            continue;
        }
        switch (*++at) {
        case 's':
            g_string_append(sql->text, va_arg(args, const char *));
            break;
        case 'u':
            g_string_append_printf(sql->text, "%u", va_arg(args, guint));
            break;
        case 'T': {
            const char *schema = va_arg(args, const char *);
            add_table(sql, schema, va_arg(args, const char *));
            break;
        }
        case 'I':
            add_name(sql, va_arg(args, const char *));
            break;
        case 'L':
            add_string(sql, va_arg(args, const char *));
            break;
        default:
            g_assert(*at == '%');
            g_string_append_c(sql->text, '%');
        }
    }
}

void sql_add(Sql *sql, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    sql_add_va(sql, format, args);
    va_end(args);
}

char *sql_format(Dialect dialect, const char *format, ...)
{
    Sql sql = sql_new(dialect);
    va_list args;
    va_start(args, format);
    sql_add_va(&sql, format, args);
    va_end(args);
    return sql_steal(&sql);
}

void sql_item(Sql *sql, const char *separator, const char *format, ...)
{
    if (sql->text->len > 0)
        g_string_append(sql->text, separator);
    va_list args;
    va_start(args, format);
    sql_add_va(sql, format, args);
    va_end(args);
}

char *sql_names(Dialect dialect, const char *column, const char *name)
{
    return sql_format(dialect, dialect.folds_names ? "LOWER(%s) = LOWER(%L)" : "%s = %L", column,
                      name);
}

char *sql_temporary_name(Dialect dialect, const char *schema, const char *name)
{
    const char *own = dialect.server->temporary_schema;
    return sql_format(dialect, "%T", own != NULL ? own : schema, name);
}
