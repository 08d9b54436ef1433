#include "schema/elsewhere.h"

#include <string.h>

#include "base/names.h"
#include "db/capability.h"

typedef struct {
    Schema *schema;
    GPtrArray *keys;     /* ForeignKey: between schemas, and within those that have been opened */
    GHashTable *opened;  /* by the name of such a schema, its Tables */
    GHashTable *taken;   /* the members' Locations */
    GHashTable *tried;   /* the Locations that keys have led to */
    gboolean is_partial; /* `keys` has only those of the working and the opened schemas' tables */
} Walk;

static gboolean names_a_member(const Schema *schema, const char *text)
{
    const char *dot = strrchr(text, '.');
    if (dot == NULL || schema_find(schema, text, NULL) >= 0)
        return TRUE;
    g_autofree char *table = g_strndup(text, (gsize)(dot - text));
    const int member = schema_find(schema, table, NULL);
    return member >= 0 && (strchr(table, '.') != NULL ||
                           member_column(schema_member(schema, (guint)member), dot + 1, NULL) >= 0);
}

gboolean elsewhere_take(Schema *schema, const char *text, GError **error)
{
    Db *db = schema->db;
    const Location named = location_read(text);
    if (!dialect_has(db->dialect, CAPABILITY_SCHEMAS) || named.schema == NULL ||
        names_a_member(schema, text))
        return TRUE;
    /* If it is no schema either, the caller has the better message. */
    const char *other = catalog_schema(db, named.schema, NULL);
    if (other == NULL || other == db->schema)
        return TRUE;
    g_autoptr(GPtrArray) names = catalog_names(db, other, error);
    if (names == NULL)
        return FALSE;
    const char *dot = name_find(names, named.table) < 0 ? strrchr(named.table, '.') : NULL;
    g_autofree char *name = g_strndup(text, strlen(text) - (dot != NULL ? strlen(dot) : 0));
    g_autoptr(Table) table = catalog_find(db, name, error);
    if (table == NULL || !db_run(db, error, "SELECT * FROM %T LIMIT 0", table->schema, table->name))
        return FALSE;
    if (schema_locate(schema, location_of(table->schema, table->name)) >= 0)
        return TRUE;
    if (!schema_add_table(schema, table, error))
        return FALSE;
    schema_member(schema, schema->members->len - 1)->is_named = TRUE;
    return TRUE;
}

/* An interned string that no other location has. */
static void *identity(Location location)
{
    return (char *)location_name(location, NULL);
}

static gboolean add_listed(const Walk *walk, GPtrArray *keys)
{
    if (keys != NULL)
        g_ptr_array_extend_and_steal(walk->keys, keys);
    return keys != NULL;
}

static const GPtrArray *open_schema(const Walk *walk, const char *name, GError **error)
{
    GPtrArray *tables = g_hash_table_lookup(walk->opened, name);
    if (tables != NULL)
        return tables;
    Db *db = walk->schema->db;
    if (!add_listed(walk, foreign_keys_within(db, name, error)) ||
        (walk->is_partial && !add_listed(walk, foreign_keys_across(db, name, error))))
        return NULL;
    if ((tables = catalog_tables(db, name, error)) != NULL)
        g_hash_table_insert(walk->opened, (char *)name, tables);
    return tables;
}

static Table *find_listed(Dialect dialect, const GPtrArray *tables, Location location)
{
    for (guint i = 0; i < tables->len; i++) {
        Table *table = tables->pdata[i];
        if (dialect_same_name(dialect, location_of(table->schema, table->name).table,
                              location.table))
            return table;
    }
    return NULL;
}

static gboolean is_shadowed(const Schema *schema, const char *name)
{
    const int found = schema_find(schema, name, NULL);
    return found >= 0 && schema_member(schema, (guint)found)->location.schema == schema->db->schema;
}

static gboolean try_table(const Walk *walk, Location location, GError **error)
{
    Schema *schema = walk->schema;
    if (location.schema == schema->db->schema ||
        g_hash_table_contains(walk->taken, identity(location)) ||
        !g_hash_table_add(walk->tried, identity(location)))
        return TRUE;
    const GPtrArray *tables = open_schema(walk, location.schema, error);
    if (tables == NULL)
        return FALSE;
    const char *name = location_name(location, schema->db->schema);
    Table *table = find_listed(schema->db->dialect, tables, location);
    const guint before = schema->members->len;
    if (table == NULL) {
        omissions_add(schema->passed_over, TRUE, name,
                      "a foreign key leads there, but this account cannot see it");
    } else if (is_shadowed(schema, name)) {
        omissions_add(schema->passed_over, TRUE, name,
                      "the table of that other schema, for one here has the same dotted name");
    } else {
        table_qualify(table, schema->db->schema);
        if (!schema_try_table(schema, table, error))
            return FALSE;
    }
    if (schema->members->len > before)
        g_hash_table_add(walk->taken, identity(location));
    return TRUE;
}

static gboolean leads_back(const Walk *walk, const ForeignKey *key)
{
    return key->parent.schema == walk->schema->db->schema ||
           key->parent.schema == key->child.schema;
}

static gboolean follow_keys(const Walk *walk, GError **error)
{
    for (guint known = 0; known < g_hash_table_size(walk->taken);) {
        known = g_hash_table_size(walk->taken);
        for (guint i = 0; i < walk->keys->len; i++) {
            const ForeignKey *key = walk->keys->pdata[i];
            if (g_hash_table_contains(walk->taken, identity(key->child)) &&
                !try_table(walk, key->parent, error))
                return FALSE;
            if (g_hash_table_contains(walk->taken, identity(key->parent)) &&
                leads_back(walk, key) && !try_table(walk, key->child, error))
                return FALSE;
        }
    }
    return TRUE;
}

static void pass_over_rest(Schema *schema, const char *other, const char *why)
{
    omissions_add(schema->passed_over, FALSE, location_name((Location){other, "*"}, NULL), "%s",
                  why);
}

static void list_neighbours(const Walk *walk)
{
    Schema *schema = walk->schema;
    g_autoptr(GList) others =
        g_list_sort(g_hash_table_get_keys(walk->opened), (GCompareFunc)strcmp);
    for (const GList *other = others; other != NULL; other = other->next) {
        const GPtrArray *tables = g_hash_table_lookup(walk->opened, other->data);
        for (guint i = 0; i < tables->len; i++) {
            const Table *table = tables->pdata[i];
            const Location location = location_of(table->schema, table->name);
            if (g_hash_table_contains(walk->taken, identity(location)))
                continue;
            g_array_append_val(schema->neighbours, location);
            if (!g_hash_table_contains(walk->tried, identity(location)))
                pass_over_rest(schema, other->data,
                               "the tables that no foreign key links (--include takes one)");
        }
    }
}

static void add_keys(const Walk *walk)
{
    for (guint i = 0; i < walk->keys->len; i++) {
        const ForeignKey *key = walk->keys->pdata[i];
        if (!g_hash_table_contains(walk->taken, identity(key->parent)))
            continue;
        if (g_hash_table_contains(walk->taken, identity(key->child)))
            schema_add_foreign_key(walk->schema, key);
        else if (!leads_back(walk, key) && key->child.schema != walk->schema->db->schema)
            pass_over_rest(walk->schema, key->child.schema,
                           "the tables that only refer to a third schema (--include takes one)");
    }
}

/* All the keys between schemas. If they cannot be had, it says why and returns NULL. */
static GPtrArray *list_all_keys(Schema *schema)
{
    g_autoptr(GError) refusal = NULL;
    const gboolean is_costly = foreign_keys_are_costly(schema->db);
    GPtrArray *keys = is_costly ? NULL : foreign_keys_across(schema->db, NULL, &refusal);
    if (keys != NULL)
        return keys;
    /* A damaged table anywhere on the server can cause a refusal. */
    g_autofree char *cause =
        is_costly
            ? g_strdup_printf("the server has over %d tables to open", FOREIGN_KEYS_TABLE_LIMIT)
            : g_strconcat("the server cannot list them: ", refusal->message, NULL);
    g_autofree char *why = g_strconcat("for ", cause, " (--include takes a table)", NULL);
    omissions_add(schema->passed_over, TRUE, "foreign keys that lead here from other schemas", "%s",
                  why);
    return NULL;
}

gboolean elsewhere_follow(Schema *schema, GError **error)
{
    Db *db = schema->db;
    if (!dialect_has(db->dialect, CAPABILITY_SCHEMAS))
        return TRUE;
    g_autoptr(GPtrArray) keys = list_all_keys(schema);
    const gboolean is_partial = keys == NULL;
    if (is_partial && (keys = foreign_keys_across(db, db->schema, error)) == NULL)
        return FALSE;
    g_autoptr(GHashTable) opened =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) tried = g_hash_table_new(NULL, NULL);
    const Walk walk = {schema, keys, opened, taken, tried, is_partial};
    for (guint i = 0; i < schema->members->len; i++) {
        const Location location = schema_member(schema, i)->location;
        g_hash_table_add(taken, identity(location));
        if (location.schema != db->schema && open_schema(&walk, location.schema, error) == NULL)
            return FALSE;
    }
    if (!follow_keys(&walk, error))
        return FALSE;
    add_keys(&walk);
    list_neighbours(&walk);
    return TRUE;
}
