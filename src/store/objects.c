#include "store/objects.h"

#include <string.h>

#include "base/names.h"
#include "db/capability.h"
#include "db/catalog.h"
#include "db/ddl.h"
#include "sqlgen/view.h"

static const char OBJECTS[] = "hornview_objects";

/* In the place of a fingerprint, from store_claim() until store_seal(). It is of no release of any
 * server, so no view is compared with it. */
static const char UNSEALED[] = "unsealed";

/* One field of a name's entry. The catalog may spell the name in another case than the register. */
static GPtrArray *look_up(const Store *store, const char *name, const char *field, GError **error)
{
    g_autofree char *named = sql_names(store->db->dialect, "name", name);
    g_autofree char *where = g_strdup_printf("WHERE %s AND %s IS NOT NULL", named, field);
    return store_select(store, OBJECTS, field, where, error);
}

/* Sets `hash` to that of the view's text, less the schema's name, which a restore may change. It is
 * NULL where the text is hidden from us. */
static gboolean fingerprint(const Store *store, const char *name, const char **hash, GError **error)
{
    enum { DIGITS = 32 };
    g_autofree char *text = NULL;
    if (!catalog_view_text(store->db, store->schema, name, &text, error))
        return FALSE;
    g_autoptr(GString) bare = g_string_new(text);
    g_autofree char *schema =
        store->schema != NULL ? sql_format(store->db->dialect, "%I.", store->schema) : NULL;
    if (schema != NULL)
        g_string_replace(bare, schema, "", 0);
    *hash = bare->len > 0
                ? name_make("%u:%s", store->db->dialect.version / 100, name_hash(bare->str, DIGITS))
                : NULL;
    return TRUE;
}

/* Whether somebody has put another object in the place of ours. Our views are called vw_..., and
 * another release of the server may spell the same view differently. */
static gboolean is_usurped(const Store *store, const Table *occupant, gboolean *usurped,
                           GError **error)
{
    *usurped = occupant->is_view != g_str_has_prefix(occupant->name, "vw_");
    if (*usurped || !occupant->is_view)
        return TRUE;
    g_autoptr(GPtrArray) rows = look_up(store, occupant->name, "fingerprint", error);
    const char *now = NULL;
    if (rows == NULL || (rows->len > 0 && !fingerprint(store, occupant->name, &now, error)))
        return FALSE;
    *usurped = now != NULL && strncmp(now, db_cell(rows, 0, 0), strcspn(now, ":") + 1) == 0 &&
               !g_str_equal(now, db_cell(rows, 0, 0));
    return TRUE;
}

static gboolean set_field(const Store *store, const char *name, const char *field,
                          const char *value, GError **error)
{
    return store->dry_run != NULL ||
           db_run(store->db, error, "UPDATE %T SET %s = %L WHERE name = %L", store->schema, OBJECTS,
                  field, value, name);
}

gboolean store_seal(const Store *store, const char *name, GError **error)
{
    const char *hash = NULL;
    return store->dry_run != NULL || (fingerprint(store, name, &hash, error) &&
                                      set_field(store, name, "fingerprint", hash, error));
}

gboolean store_is_unsealed(const Store *store, const char *name, gboolean *unsealed, GError **error)
{
    g_autoptr(GPtrArray) rows = look_up(store, name, "fingerprint", error);
    *unsealed = rows != NULL && rows->len > 0 && g_str_equal(db_cell(rows, 0, 0), UNSEALED);
    return rows != NULL;
}

gboolean store_definition(const Store *store, const char *name, char **rows, GError **error)
{
    g_autoptr(GPtrArray) found = look_up(store, name, "definition", error);
    *rows = found != NULL && found->len > 0 ? g_strdup(db_cell(found, 0, 0)) : NULL;
    return found != NULL;
}

gboolean store_record_definition(const Store *store, const char *name, const char *rows,
                                 GError **error)
{
    return set_field(store, name, "definition", rows, error);
}

gboolean store_forget_definitions(const Store *store, const char *owner, GError **error)
{
    return db_run(store->db, error, "UPDATE %T SET definition = NULL WHERE owner = %L",
                  store->schema, OBJECTS, owner);
}

gboolean store_owner(const Store *store, const char *name, const char **owner, GError **error)
{
    g_autoptr(GPtrArray) rows = look_up(store, name, "owner", error);
    *owner = rows != NULL && rows->len > 0 ? g_intern_string(db_cell(rows, 0, 0)) : NULL;
    return rows != NULL;
}

GHashTable *store_owners(const Store *store, GError **error)
{
    g_autoptr(GPtrArray) rows = store_select(store, OBJECTS, "DISTINCT owner", "", error);
    GHashTable *owners = rows != NULL ? g_hash_table_new(NULL, NULL) : NULL;
    for (guint i = 0; rows != NULL && i < rows->len; i++)
        g_hash_table_add(owners, (char *)g_intern_string(db_cell(rows, i, 0)));
    return owners;
}

GPtrArray *store_views_of(const Store *store, const char *owner, GError **error)
{
    g_autofree char *where =
        sql_format(store->db->dialect,
                   "WHERE owner = %L AND name <> owner AND name LIKE 'vw%%' ORDER BY name", owner);
    g_autoptr(GPtrArray) rows = store_select(store, OBJECTS, "name", where, error);
    GPtrArray *views = rows != NULL ? g_ptr_array_new() : NULL;
    for (guint i = 0; rows != NULL && i < rows->len; i++)
        g_ptr_array_add(views, (char *)g_intern_string(db_cell(rows, i, 0)));
    return views;
}

gboolean store_check_name(const Store *store, const char *name, const char *owner, GError **error)
{
    if (!dialect_has(store->db->dialect, CAPABILITY_FOUR_BYTE_NAMES) &&
        strpbrk(name, "\xF0\xF1\xF2\xF3\xF4") != NULL)
        return fail(error, ERROR_INPUT,
                    "MySQL cannot have an emoji or the like in a name, as in %s", name);
    g_autoptr(Table) occupant = NULL;
    const char *holder = NULL;
    if (!catalog_occupant(store->db, store->schema, name, &occupant, error) ||
        (occupant != NULL && !store_owner(store, occupant->name, &holder, error)))
        return FALSE;
    gboolean usurped = FALSE;
    if (holder != NULL && !is_usurped(store, occupant, &usurped, error))
        return FALSE;
    if (occupant == NULL || (g_strcmp0(holder, owner) == 0 && !usurped))
        return TRUE;
    if (holder == NULL || usurped)
        return fail(error, ERROR_INPUT, "%s exists, and hornview did not make it, so it stays",
                    occupant->name);
    return fail(error, ERROR_INPUT,
                "%s cannot be made: this server takes it for %s, which belongs to %s", name,
                occupant->name, holder);
}

/* Where names are looked up in any letter case, the primary key does not help. */
static gboolean ensure_register(const Store *store, GError **error)
{
    const Dialect dialect = store->db->dialect;
    return store_ensure(store, OBJECTS, error) &&
           (!dialect.folds_names || !dialect_has(dialect, CAPABILITY_EXPRESSION_INDEXES) ||
            db_run(store->db, error,
                   "CREATE INDEX IF NOT EXISTS hornview_objects_folded ON %T (LOWER(name))",
                   store->schema, OBJECTS));
}

gboolean store_claim(const Store *store, const char *name, const char *owner, GError **error)
{
    if (!store_check_name(store, name, owner, error))
        return FALSE;
    if (store->dry_run != NULL)
        return TRUE;
    /* Until it is sealed again, whatever view has the name is ours. */
    const char *holder = NULL;
    if (!ensure_register(store, error) || !store_owner(store, name, &holder, error))
        return FALSE;
    g_autofree char *named = sql_names(store->db->dialect, "name", name);
    if (holder != NULL)
        return db_run(store->db, error,
                      "UPDATE %T SET name = %L, owner = %L, fingerprint = %L WHERE %s",
                      store->schema, OBJECTS, name, owner, UNSEALED, named);
    return db_run(store->db, error, "INSERT INTO %T (name, owner, fingerprint) VALUES (%L, %L, %L)",
                  store->schema, OBJECTS, name, owner, UNSEALED);
}

/* Drops the owner's other views that depend on its view. They stay claimed, to be made again. */
static gboolean drop_clause_views(const Store *store, const char *owner, GError **error)
{
    g_autofree char *dependents = ddl_dependents_query(store->db->dialect, store->schema, owner);
    g_autofree char *where =
        sql_format(store->db->dialect, "WHERE owner = %L AND name <> owner AND name IN (%s)", owner,
                   dependents);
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
    if (dialect_has(db->dialect, CAPABILITY_REPLACE_ANY_VIEW))
        return store_ddl(store, error, "%s", create);
    /* PostgreSQL replaces a view only by one with the same columns, but then keeps its grants and
     * the views that depend on it. */
    const gboolean has_dependents = dialect_has(db->dialect, CAPABILITY_VIEW_DEPENDENCIES);
    gboolean replaced = FALSE;
    if (has_dependents && store->dry_run == NULL && !ddl_attempt(db, create, &replaced, error))
        return FALSE;
    if (replaced)
        return TRUE;
    return (!has_dependents || drop_clause_views(store, name, error)) &&
           store_ddl(store, error, "DROP VIEW IF EXISTS %T", store->schema, name) &&
           store_ddl(store, error, "%s", create);
}

gboolean store_drop(const Store *store, const char *name, GError **error)
{
    g_autoptr(Table) occupant = NULL;
    gboolean usurped = FALSE;
    if (!catalog_occupant(store->db, store->schema, name, &occupant, error) ||
        (occupant != NULL && !is_usurped(store, occupant, &usurped, error)))
        return FALSE;
    if (usurped)
        note(store->notes, NOTE_WARNING, "%s is no longer what hornview made, so it stays", name);
    else if (occupant != NULL &&
             !store_ddl(store, error, occupant->is_view ? "DROP VIEW %T" : "DROP TABLE %T",
                        store->schema, name))
        return FALSE;
    return store->dry_run != NULL ||
           db_run(store->db, error, "DELETE FROM %T WHERE name = %L", store->schema, OBJECTS, name);
}

gboolean store_release(const Store *store, const char *owner, const GPtrArray *kept, GError **error)
{
    /* Those that depend on others go first: a rule's view, then the owner, then its table. */
    g_autofree char *where = sql_format(store->db->dialect,
                                        "WHERE owner = %L ORDER BY CASE WHEN name = owner THEN 1 "
                                        "WHEN name LIKE 'vw%%' THEN 0 ELSE 2 END, name",
                                        owner);
    g_autoptr(GPtrArray) rows = store_select(store, OBJECTS, "name", where, error);
    for (guint i = 0; rows != NULL && i < rows->len; i++) {
        const char *name = g_intern_string(db_cell(rows, i, 0));
        if ((kept == NULL || !g_ptr_array_find((GPtrArray *)kept, name, NULL)) &&
            !store_drop(store, name, error))
            return FALSE;
    }
    return rows != NULL;
}
