/* Building SQL text. This is the one place that quotes names and values. */
#pragma once

#include "db/dialect.h"

/* The product's name, for messages. */
const char *dialect_name(Dialect dialect);

/* Whether the server takes two names of tables or views for one. */
gboolean dialect_same_name(Dialect dialect, const char *a, const char *b);

/* One interned spelling for all the names of a table that the server takes for the same. */
const char *dialect_fold_name(Dialect dialect, const char *name);

typedef struct {
    Dialect dialect;
    GString *text;
} Sql;

Sql sql_new(Dialect dialect);
void sql_clear(Sql *sql);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sql, sql_clear)

/* Returns the text, which the caller frees, and leaves `sql` cleared. */
char *sql_steal(Sql *sql);

/* Appends `format`, in which these stand for the next arguments:
 *
 *     %s  SQL text, as it is             %I  a name
 *     %u  a guint                        %T  a schema, which may be NULL, and a name in it
 *     %%  a percent sign                 %L  a string value, or NULL
 *
 * The schema may also be SCHEMA_IN_NAME; see location.h. The result means the same under every
 * sql_mode. */
void sql_add(Sql *sql, const char *format, ...);
void sql_add_va(Sql *sql, const char *format, va_list args);

/* The same, as a new string that the caller frees. */
char *sql_format(Dialect dialect, const char *format, ...);

/* Appends one item of a list: `separator` first, unless `sql` is still empty. */
void sql_item(Sql *sql, const char *separator, const char *format, ...);

/* The condition that `column` holds a name that the server takes for `name`. The caller frees it.
 */
char *sql_names(Dialect dialect, const char *column, const char *name);

/* A temporary table's name as SQL text, which the caller frees. `schema` counts only on a server
 * that has none of its own for such tables. */
char *sql_temporary_name(Dialect dialect, const char *schema, const char *name);
