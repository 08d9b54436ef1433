#include "store/store.h"

#include <string.h>

#include "base/deadline.h"
#include "base/interrupt.h"
#include "base/names.h"
#include "db/catalog.h"
#include "sqlgen/view.h"
#include "store/shipped.h"

enum { LOCK_WAIT_SECONDS = 600, HASH_DIGITS = 12 };

/* Waits for one of the server's named locks, which ends with the session or, on PostgreSQL if it is
 * `transient`, with the transaction. */
static gboolean take_lock(const Store *store, const char *lock, gboolean transient,
                          const char *holder, GError **error)
{
    enum { PAUSE = 50 * 1000, NOTE_AFTER = 20 };
    Db *db = store->db;
    const char *query = transient ? "SELECT CAST(pg_try_advisory_xact_lock(hashtext(%L)) AS int)"
                                  : "SELECT CAST(pg_try_advisory_lock(hashtext(%L)) AS int)";
    const gint64 deadline = deadline_in((gint64)LOCK_WAIT_SECONDS * G_USEC_PER_SEC);
    for (guint tries = 0; !deadline_passed(deadline); tries++) {
        guint64 locked = 0;
        if (!db_count(db, &locked, error,
                      dialect_is_mysql(db->dialect) ? "SELECT GET_LOCK(%L, 0)" : query, lock))
            return FALSE;
        if (locked != 0)
            return TRUE;
        if (tries == NOTE_AFTER)
            note(store->notes, NOTE_INFO, "waiting for another hornview, which is %s", holder);
        if (!interrupt_sleep(PAUSE, error))
            return FALSE;
    }
    return fail(error, ERROR_FAILED, "another hornview is still %s", holder);
}

gboolean store_lock_name(const Store *store, const char *view, GError **error)
{
    enum { MYSQL_HOLDS_SEVERAL = 50705 };
    const Dialect dialect = store->db->dialect;
    if (store->dry_run != NULL || dialect.flavor == FLAVOR_SQLITE ||
        (dialect.flavor == FLAVOR_MYSQL && dialect.version < MYSQL_HOLDS_SEVERAL))
        return TRUE;
    g_autofree char *holder = g_strconcat("working on ", view, NULL);
    g_autofree char *folded = dialect.folds_names ? g_utf8_strdown(view, -1) : g_strdup(view);
    return take_lock(store,
                     name_make("hornview_%s_%s", name_hash(store->schema, HASH_DIGITS),
                               name_hash(folded, HASH_DIGITS)),
                     FALSE, holder, error);
}

gboolean store_begin(const Store *store, GError **error)
{
    Db *db = store->db;
    if (store->dry_run != NULL)
        return TRUE;
    if (db->dialect.flavor == FLAVOR_SQLITE)
        return db_begin(db, error);
    const char *lock = name_make("hornview_%s", name_hash(store->schema, HASH_DIGITS));
    if (dialect_is_mysql(db->dialect))
        return take_lock(store, lock, TRUE, "writing to this schema", error);
    return db_begin(db, error) && (take_lock(store, lock, TRUE, "writing to this schema", error) ||
                                   db_end(db, FALSE, NULL));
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
    if (ok || !error_is(*error, ERROR_ACCESS))
        return ok;
    const gboolean read_only = strstr((*error)->message, "read-only") != NULL ||
                               strstr((*error)->message, "readonly") != NULL;
    /* The advice for the one refused statement gives way to that for all. */
    (*error)->message[strcspn((*error)->message, "\n")] = '\0';
    g_prefix_error(error,
                   "cannot write to %s: ", store->schema != NULL ? store->schema : "the database");
    if (db->account != NULL && !read_only) {
        g_autofree char *grant = sql_format(
            db->dialect,
            dialect_is_mysql(db->dialect)
                ? "GRANT SELECT, INSERT, UPDATE, DELETE, CREATE, DROP, CREATE VIEW ON %I.* TO %s;"
                : "GRANT USAGE, CREATE ON SCHEMA %I TO %s;",
            store->schema, db->account);
        error_advise(error, "it takes: %s", grant);
    }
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
