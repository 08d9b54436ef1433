#include "store/store.h"

#include <string.h>

#include "base/names.h"
#include "db/catalog.h"
#include "sqlgen/view.h"
#include "store/shipped.h"

enum { LOCK_WAIT_SECONDS = 600, HASH_DIGITS = 12 };

static const char OBJECTS[] = "hornview_objects";

gboolean store_begin(const Store *store, GError **error)
{
    Db *db = store->db;
    if (store->dry_run != NULL)
        return TRUE;
    if (db->dialect.flavor == FLAVOR_SQLITE)
        return db_begin(db, error);
    const char *hash = name_hash(store->schema, HASH_DIGITS);
    if (db->dialect.flavor == FLAVOR_POSTGRESQL)
        return db_begin(db, error) &&
               (db_run(db, error, "SELECT pg_advisory_xact_lock(hashtext('hornview_%s'))", hash) ||
                db_end(db, FALSE, NULL));
    guint64 locked = 0;
    return db_count(db, &locked, error, "SELECT GET_LOCK('hornview_%s', %u)", hash,
                    LOCK_WAIT_SECONDS) &&
           (locked != 0 ||
            fail(error, ERROR_FAILED, "another hornview is still writing to %s", store->schema));
}

gboolean store_end(const Store *store, gboolean ok, GError **error)
{
    if (store->dry_run != NULL)
        return ok;
    if (!dialect_is_mysql(store->db->dialect))
        return db_end(store->db, ok, error);
    db_run(store->db, NULL, "DO RELEASE_LOCK('hornview_%s')",
           name_hash(store->schema, HASH_DIGITS));
    return ok;
}

gboolean store_check_writable(const Store *store, GError **error)
{
    Db *db = store->db;
    if (store->dry_run != NULL)
        return TRUE;
    g_autofree char *unique = g_uuid_string_random();
    g_autofree char *probe =
        sql_format(db->dialect, "%T", store->schema, name_make("hornview_probe_%.8s", unique));
    gboolean ok = FALSE;
    if (dialect_is_mysql(db->dialect)) {
        /* Each fails for want of a privilege before it looks for the object, and none makes one. */
        static const char *const attempts[] = {
            "DROP TABLE IF EXISTS %s",
            "CREATE TABLE %s (a INT, a INT)",
            "CREATE VIEW %s (a, b) AS SELECT 1",
            "INSERT INTO %s VALUES (1)",
            "UPDATE %s SET a = 1",
            "DELETE FROM %s",
        };
        ok = TRUE;
        for (gsize i = 0; ok && i < G_N_ELEMENTS(attempts); i++) {
            g_autoptr(GError) cause = NULL;
            ok = db_run(db, &cause, attempts[i], probe) || !error_is(cause, ERROR_ACCESS) ||
                 error_pass(error, &cause);
        }
    } else if (db_begin(db, error)) {
        ok = db_run(db, error, "CREATE VIEW %s AS SELECT 1", probe);
        db_end(db, FALSE, NULL);
    }
    if (ok)
        return TRUE;
    g_prefix_error(error,
                   "cannot write to %s: ", store->schema != NULL ? store->schema : "the database");
    if (dialect_is_mysql(db->dialect))
        error_advise(error,
                     "it takes: GRANT SELECT, INSERT, UPDATE, DELETE, CREATE, DROP, CREATE VIEW ON "
                     "`%s`.* TO ...",
                     store->schema);
    return error_advise(error, "'learn' can also write elsewhere (--into), or nothing (--dry-run)");
}

gboolean store_ddl(const Store *store, GError **error, const char *format, ...)
{
    g_auto(Sql) sql = sql_new(store->db->dialect);
    va_list args;
    va_start(args, format);
    sql_add_va(&sql, format, args);
    va_end(args);
    if (store->dry_run == NULL)
        return db_stream(store->db, sql.text->str, NULL, NULL, error);
    g_ptr_array_add(store->dry_run, sql_steal(&sql));
    return TRUE;
}

gboolean store_has(const Store *store, const char *table, gboolean *exists, GError **error)
{
    g_autoptr(Table) found = NULL;
    const gboolean ok = catalog_occupant(store->db, store->schema, table, &found, error);
    *exists = found != NULL;
    return ok;
}

gboolean store_ensure(const Store *store, const char *table, GError **error)
{
    gboolean exists = FALSE;
    if (!store_has(store, table, &exists, error))
        return FALSE;
    if (exists)
        return TRUE;
    g_autofree char *opening = g_strdup_printf("CREATE TABLE IF NOT EXISTS %s (", table);
    const char *const *line = shipped_bookkeeping;
    while (strcmp(*line, opening) != 0)
        line++;
    g_autoptr(GString) rest = g_string_new(NULL);
    while (!g_str_has_suffix(rest->str, ";"))
        g_string_append_printf(rest, "\n%s", *++line);
    g_string_truncate(rest, rest->len - 1);
    if (!dialect_is_mysql(store->db->dialect))
        g_string_replace(rest, "LONGTEXT", "TEXT", 0);
    return db_run(store->db, error, "CREATE TABLE IF NOT EXISTS %T (%s", store->schema, table,
                  rest->str);
}

GPtrArray *store_select(const Store *store, const char *table, const char *columns,
                        const char *rest, GError **error)
{
    gboolean exists = FALSE;
    if (!store_has(store, table, &exists, error))
        return NULL;
    return exists ? db_rows(store->db, error, "SELECT %s FROM %T %s", columns, store->schema, table,
                            rest)
                  : g_ptr_array_new();
}

gboolean store_owner(const Store *store, const char *name, const char **owner, GError **error)
{
    g_autofree char *where = sql_format(store->db->dialect, "WHERE name = %L", name);
    g_autoptr(GPtrArray) rows = store_select(store, OBJECTS, "owner", where, error);
    *owner = rows != NULL && rows->len > 0 ? g_intern_string(db_cell(rows, 0, 0)) : NULL;
    return rows != NULL;
}

gboolean store_check_name(const Store *store, const char *name, const char *owner, GError **error)
{
    if (dialect_is_mysql(store->db->dialect) && strpbrk(name, "\xF0\xF1\xF2\xF3\xF4") != NULL)
        return fail(error, ERROR_INPUT,
                    "MySQL cannot have an emoji or the like in a name, as in %s", name);
    g_autoptr(Table) occupant = NULL;
    const char *holder = NULL;
    if (!catalog_occupant(store->db, store->schema, name, &occupant, error) ||
        (occupant != NULL && !store_owner(store, occupant->name, &holder, error)))
        return FALSE;
    /* Our views are called vw_..., so a table of such a name is somebody's replacement for one. */
    const gboolean usurped =
        occupant != NULL && !occupant->is_view && g_str_has_prefix(name, "vw_");
    if (occupant == NULL || (g_strcmp0(holder, owner) == 0 && !usurped))
        return TRUE;
    if (holder == NULL || usurped)
        return fail(error, ERROR_INPUT, "%s exists, and hornview did not make it, so it stays",
                    occupant->name);
    return fail(error, ERROR_INPUT,
                "%s cannot be made: this server takes it for %s, which belongs to %s", name,
                occupant->name, holder);
}

gboolean store_claim(const Store *store, const char *name, const char *owner, GError **error)
{
    if (!store_check_name(store, name, owner, error))
        return FALSE;
    if (store->dry_run != NULL)
        return TRUE;
    Db *db = store->db;
    return store_ensure(store, OBJECTS, error) && db_begin(db, error) &&
           db_end(
               db,
               db_run(db, error, "DELETE FROM %T WHERE name = %L", store->schema, OBJECTS, name) &&
                   db_run(db, error, "INSERT INTO %T (name, owner) VALUES (%L, %L)", store->schema,
                          OBJECTS, name, owner),
               error);
}

/* Drops the owner's other views that depend on its view. They stay claimed, to be made again. */
static gboolean drop_clause_views(const Store *store, const char *owner, GError **error)
{
    g_autofree char *view = sql_format(store->db->dialect, "%T", store->schema, owner);
    g_autofree char *where =
        sql_format(store->db->dialect,
                   "WHERE owner = %L AND name <> owner AND name IN (SELECT relname FROM pg_depend"
                   " JOIN pg_rewrite r ON r.oid = objid JOIN pg_class c ON c.oid = ev_class WHERE "
                   "refobjid = to_regclass(%L))",
                   owner, view);
    g_autoptr(GPtrArray) rows = store_select(store, OBJECTS, "name", where, error);
    for (guint i = 0; rows != NULL && i < rows->len; i++) {
        if (!store_ddl(store, error, "DROP VIEW %T", store->schema, db_cell(rows, i, 0)))
            return FALSE;
    }
    return rows != NULL;
}

gboolean store_view(const Store *store, const char *name, const char *rows, GError **error)
{
    Db *db = store->db;
    g_autofree char *create = view_create(db->dialect, store->schema, name, rows);
    if (dialect_is_mysql(db->dialect))
        return store_ddl(store, error, "%s", create);
    /* PostgreSQL replaces a view only by one with the same columns, but then keeps its grants and
     * the views that depend on it. */
    if (db->dialect.flavor == FLAVOR_POSTGRESQL && store->dry_run == NULL) {
        if (!db_run(db, error, "SAVEPOINT hornview_view"))
            return FALSE;
        if (db_stream(db, create, NULL, NULL, NULL))
            return TRUE;
        if (!db_run(db, error, "ROLLBACK TO SAVEPOINT hornview_view"))
            return FALSE;
    }
    return (db->dialect.flavor != FLAVOR_POSTGRESQL || drop_clause_views(store, name, error)) &&
           store_ddl(store, error, "DROP VIEW IF EXISTS %T", store->schema, name) &&
           store_ddl(store, error, "%s", create);
}

static gboolean drop_object(const Store *store, const char *name, GError **error)
{
    /* The kind follows from the name, so an object that the user has put in its place stays. */
    const gboolean view = g_str_has_prefix(name, "vw_");
    g_autoptr(Table) occupant = NULL;
    if (!catalog_occupant(store->db, store->schema, name, &occupant, error) ||
        (occupant != NULL && occupant->is_view == view &&
         !store_ddl(store, error, view ? "DROP VIEW %T" : "DROP TABLE %T", store->schema, name)))
        return FALSE;
    return store->dry_run != NULL ||
           db_run(store->db, error, "DELETE FROM %T WHERE name = %L", store->schema, OBJECTS, name);
}

static gboolean release(const Store *store, const char *owner, const char *condition,
                        const GPtrArray *kept, GError **error)
{
    /* Those that depend on others go first: a rule's view, then the owner, then its table. */
    g_autofree char *where = sql_format(store->db->dialect,
                                        "WHERE owner = %L%s ORDER BY CASE WHEN name = owner THEN 1 "
                                        "WHEN name LIKE 'vw%%' THEN 0 ELSE 2 END, name",
                                        owner, condition);
    g_autoptr(GPtrArray) rows = store_select(store, OBJECTS, "name", where, error);
    for (guint i = 0; rows != NULL && i < rows->len; i++) {
        const char *name = g_intern_string(db_cell(rows, i, 0));
        if ((kept == NULL || !g_ptr_array_find((GPtrArray *)kept, name, NULL)) &&
            !drop_object(store, name, error))
            return FALSE;
    }
    return rows != NULL;
}

gboolean store_release(const Store *store, const char *owner, const GPtrArray *kept, GError **error)
{
    return release(store, owner, "", kept, error);
}

gboolean store_release_clause_views(const Store *store, const char *owner, GError **error)
{
    return release(store, owner, " AND name <> owner AND name LIKE 'vw%'", NULL, error);
}
