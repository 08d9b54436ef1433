#include "db/ddl.h"

#include "db/server/server.h"
#include "db/types.h"

gboolean ddl_create_loaded(Db *db, const Table *table, GError **error)
{
    const Column *first = table_column_at(table, 0);
    g_autofree char *columns = type_declare_all(db->dialect, first, table->columns->len);
    g_autofree char *key = type_row_key_beside(db->dialect, first, table->columns->len);
    g_autofree char *definitions = g_strconcat(columns, key, NULL);
    g_autofree char *name = sql_format(db->dialect, "%T", table->schema, table->name);
    const char *mark = db->dialect.server->mark_loaded;
    return db_run(db, error, SERVER_SQL(db->dialect, create_loaded), name, definitions,
                  CATALOG_LOADED_MARK) &&
           (mark == NULL || db_run(db, error, mark, name, CATALOG_LOADED_MARK));
}

gboolean ddl_retype_column(Db *db, const Table *table, const Column *column, GError **error)
{
    g_autofree char *type = type_declare(db->dialect, column);
    return db_run(db, error, SERVER_SQL(db->dialect, retype_column), table->schema, table->name,
                  column->name, type);
}

gboolean ddl_analyze(Db *db, const Table *table, GError **error)
{
    return db_run(db, error, SERVER_SQL(db->dialect, analyze), table->schema, table->name);
}

gboolean ddl_analyze_temporary(Db *db, const char *table, GError **error)
{
    const char *analyze = db->dialect.server->analyze_temporary;
    return analyze == NULL || db_run(db, error, analyze, table);
}

gboolean ddl_create_temporary(Db *db, const Table *table, guint n_indexed, GError **error)
{
    g_autofree const Column **indexed = g_new0(const Column *, n_indexed + 1);
    for (guint i = 0; i < n_indexed; i++)
        indexed[i] = table_column_at(table, i + 1);
    g_autofree char *index = type_index_list(db->dialect, indexed, n_indexed);
    g_autofree char *name = sql_temporary_name(db->dialect, table->schema, table->name);
    g_autofree char *columns =
        type_declare_all(db->dialect, table_column_at(table, 0), table->columns->len);
    g_autofree char *start =
        sql_format(db->dialect, "CREATE TEMPORARY TABLE %s (%s, PRIMARY KEY (%I)", name, columns,
                   table_column_at(table, 0)->name);
    const char *options = SERVER_SQL(db->dialect, temporary_options);
    if (n_indexed > 0 && db->dialect.server->declares_indexes)
        return db_run(db, error, "%s, INDEX %s)%s", start, index, options);
    g_autofree char *index_name = g_strconcat(table->name, "_values", NULL);
    return db_run(db, error, "%s)%s", start, options) &&
           (n_indexed == 0 ||
            db_run(db, error, "CREATE INDEX %I ON %I %s", index_name, table->name, index));
}

gboolean ddl_create_temporary_as(Db *db, const char *table, const char *rows, GError **error)
{
    const Server *server = db->dialect.server;
    return server->create_temporary_as != NULL
               ? server->create_temporary_as(db, table, rows, error)
               : db_run(db, error, "CREATE TEMPORARY TABLE %s AS %s", table, rows);
}

gboolean ddl_drop_temporary(Db *db, const char *table, GError **error)
{
    return db_run(db, error, "%s IF EXISTS %s", SERVER_SQL(db->dialect, drop_temporary), table);
}

gboolean ddl_attempt(Db *db, const char *statement, gboolean *accepted, GError **error)
{
    if (!db_run(db, error, "SAVEPOINT hornview_attempt"))
        return FALSE;
    *accepted = db_stream(db, statement, NULL, NULL, NULL);
    return *accepted || db_run(db, error, "ROLLBACK TO SAVEPOINT hornview_attempt");
}

char *ddl_dependents_query(Dialect dialect, const char *schema, const char *view)
{
    g_autofree char *name = sql_format(dialect, "%T", schema, view);
    return sql_format(dialect, dialect.server->list_dependents, name);
}
