/* Building SQL text. This is the one place that quotes names and values. */
#pragma once

#include <glib.h>

typedef enum { FLAVOR_MARIADB, FLAVOR_MYSQL, FLAVOR_POSTGRESQL, FLAVOR_SQLITE } Flavor;

typedef struct {
    Flavor flavor;
    guint version;        /* 10.11.19 is 101119 */
    gboolean folds_names; /* names of tables that differ only in letter case are one */
    gboolean forces_keys; /* MariaDB under innodb_force_primary_key */
} Dialect;

/* MySQL or MariaDB. */
gboolean dialect_is_mysql(Dialect dialect);
/* Whether it has WITH RECURSIVE, with several recursive branches. */
gboolean dialect_has_recursion(Dialect dialect);
/* The variable that bounds the rounds of a recursive query, on MySQL or MariaDB. */
const char *dialect_recursion_limit(Dialect dialect);
/* Whether the server takes two names of tables or views for one. */
gboolean dialect_same_name(Dialect dialect, const char *a, const char *b);

/* One interned spelling for all the names of a table that the server takes for the same. */
const char *dialect_fold_name(Dialect dialect, const char *name);
/* Whether it can join two tables in linear time without an index. */
gboolean dialect_has_hash_joins(Dialect dialect);
const char *dialect_name(Dialect dialect);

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

/* A temporary table's name as SQL text, which the caller frees. Only MySQL keeps one in a schema.
 */
char *sql_temporary_name(Dialect dialect, const char *schema, const char *name);
