#include "store/store.h"

#include <string.h>

#include "base/names.h"
#include "db/capability.h"
#include "db/catalog.h"
#include "db/grants.h"
#include "db/lock.h"
#include "store/shipped.h"

enum { HASH_DIGITS = 12 };

static const char *schema_hash(const Store *store)
{
    return name_hash(store->schema != NULL ? store->schema : "", HASH_DIGITS);
}

gboolean store_lock_name(const Store *store, const char *view, GError **error)
{
    g_autofree char *activity = g_strconcat("working on ", view, NULL);
    g_autofree char *folded =
        store->db->dialect.folds_names ? g_utf8_strdown(view, -1) : g_strdup(view);
    const Lock lock = {
        name_make("hornview_%s_%s", schema_hash(store), name_hash(folded, HASH_DIGITS)), activity,
        store->notes};
    return store->dry_run != NULL || lock_for_session(store->db, lock, error);
}

static Lock schema_lock(const Store *store)
{
    return (Lock){name_make("hornview_%s", schema_hash(store)), "writing to this schema",
                  store->notes};
}

gboolean store_begin(const Store *store, GError **error)
{
    return store->dry_run != NULL || lock_begin_writing(store->db, schema_lock(store), error);
}

gboolean store_end(const Store *store, gboolean ok, GError **error)
{
    return store->dry_run != NULL ? ok : lock_end_writing(store->db, schema_lock(store), ok, error);
}

gboolean store_check_writable(const Store *store, GError **error)
{
    if (store->dry_run != NULL || grants_check_writable(store->db, store->schema, error))
        return TRUE;
    return error_is(*error, ERROR_ACCESS) &&
           error_advise(error, "'learn' can also write elsewhere (--into), or nothing (--dry-run)");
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
    return catalog_has(store->db, store->schema, table, exists, error);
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
    g_string_replace(rest, "LONGTEXT", dialect_long_text(store->db->dialect), 0);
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
