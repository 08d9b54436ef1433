#include "schema/schema.h"

#include <string.h>

#include "base/names.h"
#include "schema/naming.h"
#include "sqlgen/relation_sql.h"

static void member_free(void *data)
{
    g_autofree Member *member = data;
    relation_free(member->relation);
    g_array_unref(member->keys);
    g_ptr_array_unref(member->skipped);
    g_ptr_array_unref(member->surplus);
    survey_free(member->survey);
}

void schema_free(Schema *schema)
{
    if (schema == NULL)
        return;
    g_ptr_array_unref(schema->members);
    g_array_unref(schema->joins);
    g_array_unref(schema->passed_over);
    g_array_unref(schema->neighbours);
    g_free(schema->mentioned);
    g_free(schema);
}

int member_column(const Member *member, const char *name, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < member->relation->arity; i++)
        g_ptr_array_add(names, (char *)member->relation->columns[i].name);
    const int found = name_find(names, name);
    if (found < 0 && name_find(member->skipped, name) >= 0)
        fail(error, ERROR_INPUT, "%s.%s is of a type that no rule can use", member->relation->table,
             name);
    else if (found < 0 && name_find(member->surplus, name) >= 0)
        fail(error, ERROR_INPUT,
             "%s.%s is not among the %d columns of its table that rules can use",
             member->relation->table, name, MEMBER_COLUMN_LIMIT);
    else if (found < 0 &&
             !fail(error, ERROR_INPUT, "unknown column '%s' in %s", name, member->relation->table))
        name_suggest(error, names, name);
    return found;
}

int schema_locate(const Schema *schema, Location location)
{
    for (guint i = 0; i < schema->members->len; i++) {
        const Location own = schema_member(schema, i)->location;
        if (own.schema == location.schema &&
            dialect_same_name(schema->db->dialect, own.table, location.table))
            return (int)i;
    }
    return -1;
}

int schema_find(const Schema *schema, const char *table, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < schema->members->len; i++)
        g_ptr_array_add(names, (char *)schema_member(schema, i)->relation->table);
    int found = name_find(names, table);
    const Location location = location_read(table);
    if (found < 0 && location.schema != NULL && location.schema == schema->db->schema)
        found = schema_locate(schema, location);
    if (found < 0) {
        fail(error, ERROR_INPUT, "unknown table '%s'", table);
        name_suggest(error, names, table);
    }
    return found;
}

/* Appends a column to the list. Returns FALSE if the member does not have it, or the list is full.
 */
static gboolean add_column(ColumnList *list, const Member *member, const char *name)
{
    const int column = name != NULL ? member_column(member, name, NULL) : -1;
    if (column < 0 || list->count == PROPERTY_COLUMN_LIMIT)
        return FALSE;
    list->columns[list->count++] = (guint)column;
    return TRUE;
}

static void add_keys(Member *member, guint position, const GPtrArray *indexes)
{
    for (guint i = 0; i < indexes->len; i++) {
        const TableIndex *index = indexes->pdata[i];
        const int first = member_column(member, index->columns->pdata[0], NULL);
        if (first >= 0)
            member->relation->columns[first].unindexed = FALSE;
        ColumnList key = {.line = position};
        gboolean usable = index->unique;
        for (guint j = 0; usable && j < index->columns->len; j++)
            usable = add_column(&key, member, index->columns->pdata[j]);
        if (usable)
            g_array_insert_val(member->keys, index->primary ? 0 : member->keys->len, key);
    }
}

/* SQLite lets any bytes into a name, but a task file holds only UTF-8, and no carriage return. */
static gboolean can_be_spelled(const char *name)
{
    return g_utf8_validate(name, -1, NULL) && strchr(name, '\r') == NULL;
}

static void pass_over_name(const Schema *schema, const char *table, const char *column)
{
    g_autofree char *name = g_strjoin(".", table, column, NULL);
    g_autofree char *shown = g_strdelimit(g_utf8_make_valid(name, -1), "\r", '?');
    omissions_add(schema->passed_over, TRUE, shown,
                  "its name is not UTF-8, or has a carriage return");
}

static gboolean is_usable(const Column *column)
{
    return column_kind(column) != KIND_NONE && can_be_spelled(column->name);
}

static gboolean is_indexed(const GPtrArray *indexes, const Column *column)
{
    for (guint i = 0; i < indexes->len; i++) {
        GPtrArray *names = ((const TableIndex *)indexes->pdata[i])->columns;
        if (g_ptr_array_find_with_equal_func(names, column->name, g_str_equal, NULL))
            return TRUE;
    }
    return FALSE;
}

/* Of too many columns, those that the user names go first, then keys, and then the earlier. */
static void add_columns(const Schema *schema, const Table *table, const GPtrArray *indexes,
                        Member *member)
{
    enum { NAMED, INDEXED, ANY, N_CLAIMS };
    const guint count = table->columns->len;
    g_autofree gboolean *taken = g_new0(gboolean, count + 1);
    for (guint claim = count > MEMBER_COLUMN_LIMIT ? NAMED : ANY, n_taken = 0; claim < N_CLAIMS;
         claim++) {
        for (guint i = 0; i < count && n_taken < MEMBER_COLUMN_LIMIT; i++) {
            const Column *column = table_column_at(table, i);
            if (taken[i] || !is_usable(column))
                continue;
            taken[i] = claim == ANY ||
                       (claim == INDEXED ? is_indexed(indexes, column)
                                         : schema->mentioned != NULL &&
                                               naming_occurs(column->name, schema->mentioned));
            n_taken += (guint)taken[i];
        }
    }
    Relation *relation = member->relation;
    for (guint i = 0; i < count; i++) {
        Column column = *table_column_at(table, i);
        column.unindexed = TRUE;
        if (taken[i])
            relation->columns[relation->arity++] = column;
        else if (!can_be_spelled(column.name))
            pass_over_name(schema, table->name, column.name);
        else
            g_ptr_array_add(is_usable(&column) ? member->surplus : member->skipped,
                            (char *)column.name);
    }
}

/* A foreign table may refuse only when a row is asked for. That matters only if it is used. */
static gboolean has_no_rows(Db *db, const Table *table)
{
    guint64 has_rows = 0;
    return !table->is_view &&
           db_count(db, &has_rows, NULL, "SELECT 1 FROM %T LIMIT 1", table->schema, table->name) &&
           has_rows == 0;
}

static gboolean add_member(Schema *schema, const Table *table, gboolean is_empty, GError **error)
{
    Member *member = g_new0(Member, 1);
    Relation *relation = member->relation = relation_new(table->name, ARITY_LIMIT);
    member->keys = g_array_new(FALSE, FALSE, sizeof(ColumnList));
    member->skipped = g_ptr_array_new();
    member->surplus = g_ptr_array_new();
    member->location = location_of(table->schema, table->name);
    member->is_view = table->is_view;
    member->is_empty = is_empty;
    member->generated_key = table->generated_key;
    g_ptr_array_add(schema->members, member);
    relation->schema = table->schema;
    relation->table = table->name;
    relation->arity = 0;
    g_autoptr(GPtrArray) indexes = table->is_view || table->columns->len == 0
                                       ? g_ptr_array_new()
                                       : catalog_indexes(schema->db, table, error);
    if (indexes == NULL)
        return FALSE;
    add_columns(schema, table, indexes, member);
    add_keys(member, schema->members->len - 1, indexes);
    return TRUE;
}

gboolean schema_add_table(Schema *schema, const Table *table, GError **error)
{
    return add_member(schema, table, has_no_rows(schema->db, table), error);
}

static gboolean is_mentioned(const Schema *schema, const Table *table)
{
    g_autofree char *name = g_ascii_strdown(location_of(table->schema, table->name).table, -1);
    return schema->mentioned == NULL || strstr(schema->mentioned, name) != NULL;
}

/* A broken view, or a table that may not be read, is no reason to give up on the others. */
gboolean schema_try_table(Schema *schema, Table *table, GError **error)
{
    Db *db = schema->db;
    if (catalog_is_hornviews(db, table))
        return TRUE;
    if (!can_be_spelled(table->name)) {
        pass_over_name(schema, table->name, NULL);
        return TRUE;
    }
    const gboolean is_empty = has_no_rows(db, table);
    if ((is_empty && !is_mentioned(schema, table)) ||
        (catalog_describe(db, table, NULL) &&
         db_run(db, NULL, "SELECT * FROM %T LIMIT 0", table->schema, table->name)))
        return add_member(schema, table, is_empty, error);
    omissions_add(schema->passed_over, TRUE, table->name, "the server refuses to read it");
    return TRUE;
}

static void pass_over_key(Schema *schema, const ForeignKey *key, const Member *child,
                          const Member *parent)
{
    g_autofree char *name =
        g_strdup_printf("the foreign key from %s.%s to %s", child->relation->table,
                        (const char *)key->columns->pdata[0], parent->relation->table);
    g_autofree char *why =
        key->columns->len > PROPERTY_COLUMN_LIMIT
            ? g_strdup_printf("which has more than %d columns", PROPERTY_COLUMN_LIMIT)
            : g_strdup("whose two sides differ in type, or have a column that no rule can use");
    if (!child->is_empty && !parent->is_empty)
        omissions_add(schema->passed_over, TRUE, name, "%s", why);
}

void schema_add_foreign_key(Schema *schema, const ForeignKey *key)
{
    const int child = schema_locate(schema, key->child);
    const int parent = schema_locate(schema, key->parent);
    if (child < 0 || parent < 0)
        return;
    const Member *referred = schema_member(schema, (guint)parent);
    Property join = {PROPERTY_JOIN,
                     {.line = (guint)child},
                     {.line = (guint)parent},
                     g_intern_static_string("foreign key")};
    for (guint i = 0; i < key->columns->len; i++) {
        /* SQLite names no column where the key is the primary one. */
        const char *name = key->parent_columns->pdata[i];
        if (name == NULL && referred->keys->len > 0 && i < member_first_key(referred)->count)
            name = referred->relation->columns[member_first_key(referred)->columns[i]].name;
        const Member *referring = schema_member(schema, (guint)child);
        if (!add_column(&join.columns, referring, key->columns->pdata[i]) ||
            !add_column(&join.parent, referred, name) ||
            column_kind(&referring->relation->columns[join.columns.columns[i]]) !=
                column_kind(&referred->relation->columns[join.parent.columns[i]])) {
            pass_over_key(schema, key, referring, referred);
            return;
        }
    }
    g_array_append_val(schema->joins, join);
}

Schema *schema_read(Db *db, const char *mentioned, GError **error)
{
    g_autoptr(Schema) schema = g_new(Schema, 1);
    *schema = (Schema){.db = db,
                       .mentioned = mentioned != NULL ? g_ascii_strdown(mentioned, -1) : NULL,
                       .members = g_ptr_array_new_with_free_func(member_free),
                       .joins = g_array_new(FALSE, TRUE, sizeof(Property)),
                       .passed_over = omissions_new(),
                       .neighbours = g_array_new(FALSE, FALSE, sizeof(Location))};
    g_autoptr(GPtrArray) tables = catalog_tables(db, db->schema, error);
    g_autoptr(GPtrArray) foreign_keys =
        tables != NULL ? foreign_keys_within(db, db->schema, error) : NULL;
    if (foreign_keys == NULL)
        return NULL;
    for (guint i = 0; i < tables->len; i++) {
        if (!schema_try_table(schema, tables->pdata[i], error))
            return NULL;
    }
    for (guint i = 0; i < foreign_keys->len; i++)
        schema_add_foreign_key(schema, foreign_keys->pdata[i]);
    return g_steal_pointer(&schema);
}

Survey *schema_survey(Db *db, const Relation *relation, const char *spread_by, guint limit,
                      GError **error)
{
    g_autofree char *rows = relation_sql_source(db->dialect, relation);
    return survey_take(db, &(SurveySource){rows, relation->columns, relation->arity}, spread_by,
                       limit, error);
}

const char *member_spreading_key(const Member *member)
{
    const ColumnList *key = member_first_key(member);
    const Column *first = key != NULL ? &member->relation->columns[key->columns[0]] : NULL;
    return first != NULL && first->type == COLUMN_INTEGER && !first->nullable ? first->name : NULL;
}

const Survey *member_survey(Member *member, Db *db, GError **error)
{
    if (member->survey == NULL)
        member->survey =
            schema_survey(db, member->relation, member_spreading_key(member), SURVEY_ROWS, error);
    return member->survey;
}

gboolean member_has_key(const Member *member, guint column)
{
    for (guint i = 0; i < member->keys->len; i++) {
        const ColumnList *key = &g_array_index(member->keys, ColumnList, i);
        if (key->count == 1 && key->columns[0] == column)
            return TRUE;
    }
    return FALSE;
}

static gboolean lists(const ColumnList *list, guint member, guint column)
{
    return list->line == member && column_list_has(list, column);
}

static gboolean is_in_a_join(const Schema *schema, guint member, guint column, gboolean either_side)
{
    for (guint i = 0; i < schema->joins->len; i++) {
        const Property *join = &g_array_index(schema->joins, Property, i);
        if (lists(&join->columns, member, column) ||
            (either_side && lists(&join->parent, member, column)))
            return TRUE;
    }
    return FALSE;
}

gboolean schema_refers(const Schema *schema, guint member, guint column)
{
    return is_in_a_join(schema, member, column, FALSE);
}

gboolean schema_joins(const Schema *schema, guint member, guint column)
{
    return is_in_a_join(schema, member, column, TRUE);
}
