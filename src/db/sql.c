#include "db/sql.h"

#include <string.h>

#include "db/location.h"

gboolean dialect_is_mysql(Dialect dialect)
{
    return dialect.flavor == FLAVOR_MARIADB || dialect.flavor == FLAVOR_MYSQL;
}

gboolean dialect_has_recursion(Dialect dialect)
{
    static const guint since[] = {
        [FLAVOR_MARIADB] = 100202,
        [FLAVOR_MYSQL] = 80001,
        [FLAVOR_POSTGRESQL] = 0,
        [FLAVOR_SQLITE] = 33400,
    };
    return dialect.version >= since[dialect.flavor];
}

const char *dialect_recursion_limit(Dialect dialect)
{
    return dialect.flavor == FLAVOR_MARIADB ? "max_recursive_iterations"
                                            : "cte_max_recursion_depth";
}

const char *dialect_fold_name(Dialect dialect, const char *name)
{
    if (!dialect.folds_names)
        return g_intern_string(name);
    g_autofree char *folded = dialect.flavor == FLAVOR_SQLITE || !g_utf8_validate(name, -1, NULL)
                                  ? g_ascii_strdown(name, -1)
                                  : g_utf8_strdown(name, -1);
    return g_intern_string(folded);
}

gboolean dialect_same_name(Dialect dialect, const char *a, const char *b)
{
    return dialect_fold_name(dialect, a) == dialect_fold_name(dialect, b);
}

gboolean dialect_has_hash_joins(Dialect dialect)
{
    enum { MYSQL_SINCE = 80018 };
    return !dialect_is_mysql(dialect) ||
           (dialect.flavor == FLAVOR_MYSQL && dialect.version >= MYSQL_SINCE);
}

const char *dialect_name(Dialect dialect)
{
    static const char *const names[] = {
        [FLAVOR_MARIADB] = "MariaDB",
        [FLAVOR_MYSQL] = "MySQL",
        [FLAVOR_POSTGRESQL] = "PostgreSQL",
        [FLAVOR_SQLITE] = "SQLite",
    };
    return names[dialect.flavor];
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
    add_quoted(sql->text, name, dialect_is_mysql(sql->dialect) ? '`' : '"');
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
    if (value == NULL) {
        g_string_append(sql->text, "NULL");
        return;
    }
    /* On MySQL a backslash means one thing or another by sql_mode, and the server stores a view's
     * text in three-byte UTF-8. Hexadecimal is safe from both. */
    if (!dialect_is_mysql(sql->dialect) || strpbrk(value, "\\\xF0\xF1\xF2\xF3\xF4") == NULL) {
        add_quoted(sql->text, value, '\'');
        return;
    }
    g_string_append(sql->text, "_utf8mb4 X'");
    for (const char *byte = value; *byte != '\0'; byte++)
        g_string_append_printf(sql->text, "%02X", (guchar)*byte);
    g_string_append_c(sql->text, '\'');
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
    if (!dialect_is_mysql(dialect))
        schema = dialect.flavor == FLAVOR_SQLITE ? "temp" : "pg_temp";
    return sql_format(dialect, "%T", schema, name);
}
