#include "db/server/ddl.h"

#include "db/types.h"

static char *column_definitions(Dialect dialect, const Table *table)
{
    Sql list = sql_new(dialect);
    for (guint i = 0; i < table->columns->len; i++) {
        g_autofree char *type = type_declare(dialect, table_column_at(table, i));
        sql_item(&list, ", ", "%I %s", table_column_at(table, i)->name, type);
    }
    return sql_steal(&list);
}

gboolean ddl_create_loaded(Db *db, const Table *table, GError **error)
{
    g_autofree char *columns = column_definitions(db->dialect, table);
    g_autofree char *name = sql_format(db->dialect, "%T", table->schema, table->name);
    if (db->dialect.flavor == FLAVOR_SQLITE)
        return db_run(db, error, "CREATE TABLE %s (%s /* %s */)", name, columns,
                      CATALOG_LOADED_MARK);
    if (db->dialect.flavor == FLAVOR_POSTGRESQL)
        return db_run(db, error, "CREATE TABLE %s (%s)", name, columns) &&
               db_run(db, error, "COMMENT ON TABLE %s IS %L", name, CATALOG_LOADED_MARK);
    g_autofree char *key =
        type_row_key_beside(db->dialect, table_column_at(table, 0), table->columns->len);
    return db_run(db, error, "CREATE TABLE %s (%s%s) ENGINE = InnoDB COMMENT = %L", name, columns,
                  key, CATALOG_LOADED_MARK);
}

gboolean ddl_retype_column(Db *db, const Table *table, const Column *column, GError **error)
{
    g_autofree char *type = type_declare(db->dialect, column);
    return db_run(db, error,
                  dialect_is_mysql(db->dialect) ? "ALTER TABLE %T MODIFY %I %s"
                                                : "ALTER TABLE %T ALTER %I TYPE %s",
                  table->schema, table->name, column->name, type);
}

gboolean ddl_analyze(Db *db, const Table *table, GError **error)
{
    return db_run(db, error, dialect_is_mysql(db->dialect) ? "ANALYZE TABLE %T" : "ANALYZE %T",
                  table->schema, table->name);
}

gboolean ddl_analyze_temporary(Db *db, const char *table, GError **error)
{
    return db->dialect.flavor != FLAVOR_POSTGRESQL || db_run(db, error, "ANALYZE %s", table);
}

gboolean ddl_create_temporary(Db *db, const Table *table, guint n_indexed, GError **error)
{
    g_autofree const Column **indexed = g_new0(const Column *, n_indexed + 1);
    for (guint i = 0; i < n_indexed; i++)
        indexed[i] = table_column_at(table, i + 1);
    g_autofree char *index = type_index_list(db->dialect, indexed, n_indexed);
    g_autofree char *name = sql_temporary_name(db->dialect, table->schema, table->name);
    g_autofree char *columns = column_definitions(db->dialect, table);
    g_autofree char *start =
        sql_format(db->dialect, "CREATE TEMPORARY TABLE %s (%s, PRIMARY KEY (%I)", name, columns,
                   table_column_at(table, 0)->name);
    /* On MySQL a separate CREATE INDEX would commit. */
    if (dialect_is_mysql(db->dialect))
        return db_run(db, error,
                      n_indexed > 0 ? "%s, INDEX %s) CHARACTER SET utf8mb4"
                                    : "%s) CHARACTER SET utf8mb4",
                      start, index);
    g_autofree char *index_name = g_strconcat(table->name, "_values", NULL);
    return db_run(db, error, "%s)", start) &&
           (n_indexed == 0 ||
            db_run(db, error, "CREATE INDEX %I ON %I %s", index_name, table->name, index));
}

gboolean ddl_create_temporary_as(Db *db, const char *table, const char *rows, GError **error)
{
    if (!dialect_is_mysql(db->dialect))
        return db_run(db, error, "CREATE TEMPORARY TABLE %s AS %s", table, rows);
    /* MySQL's MEMORY engine is much faster, but takes neither long text nor many rows. */
    static const char create[] = "CREATE TEMPORARY TABLE %s (id INTEGER%s) %sAS %s";
    const char *key = type_row_key(db->dialect);
    g_autoptr(GError) refusal = NULL;
    return db_run(db, &refusal, create, table, key, "ENGINE = MEMORY ", rows) ||
           db_run(db, error, create, table, key, "", rows);
}

gboolean ddl_drop_temporary(Db *db, const char *table, GError **error)
{
    return db_run(db, error, "DROP %sTABLE IF EXISTS %s",
                  dialect_is_mysql(db->dialect) ? "TEMPORARY " : "", table);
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
    return sql_format(dialect,
                      "SELECT relname FROM pg_depend JOIN pg_rewrite r ON r.oid = objid"
                      " JOIN pg_class c ON c.oid = ev_class WHERE refobjid = to_regclass(%L)",
                      name);
}
