/* In a pair such as parent_type and parent_id, the first names the table that the second refers
 * to. Each such table gets its name as a constant column, so the join is one of two columns. */
#include <string.h>

#include "db/types.h"
#include "schema/naming.h"
#include "table/question/values/values.h"

enum {
    TYPE_LIMIT = 50,
    PROBED_ROWS = 200,
    INCLUDED_PERCENT = 80, /* such rows often outlive their parents */
};

typedef struct {
    guint member;
    guint type;
    guint id;
} Pair;

/* The column that is named like `type`, but with id for its last word; or -1. */
static int id_beside(const Member *member, const Column *type)
{
    g_autoptr(GRegex) last_word =
        g_regex_new("(type|class|model|kind|table)$", G_REGEX_CASELESS, 0, NULL);
    g_autofree char *name = g_regex_replace_literal(last_word, type->name, -1, 0, "id", 0, NULL);
    return type->type == COLUMN_TEXT && strlen(name) > strlen("id") &&
                   !g_str_equal(name, type->name)
               ? member_column(member, name, NULL)
               : -1;
}

/* The table beside the pair's own that the value names. Of two, the shorter name is meant. */
static int table_named(const Discovery *discovery, const Pair *pair, const char *value)
{
    const Schema *schema = discovery->schema;
    const Member *child = schema_member(schema, pair->member);
    const Column *id = &child->relation->columns[pair->id];
    int best = -1;
    for (guint i = 0; i < schema->members->len; i++) {
        const Member *member = schema_member(schema, i);
        const ColumnList *key =
            member->keys->len > 0 ? &g_array_index(member->keys, ColumnList, 0) : NULL;
        if (discovery_uses(discovery, i) && key != NULL && key->count == 1 &&
            column_kind(&member->relation->columns[key->columns[0]]) == column_kind(id) &&
            member->location.schema == child->location.schema &&
            naming_value_names(value, member->location.table) &&
            (best < 0 || strlen(member->relation->table) <
                             strlen(schema_member(schema, (guint)best)->relation->table)))
            best = (int)i;
    }
    return best;
}

/* Whether most of the ids that go with the value are in the parent's key. */
static gboolean is_included(const Schema *schema, const Pair *pair, const char *value,
                            const ColumnList *key)
{
    Db *db = schema->db;
    const Survey *survey = schema_member(schema, pair->member)->survey;
    const Relation *parent = schema_member(schema, key->line)->relation;
    const Column *column = &parent->columns[key->columns[0]];
    g_autoptr(GHashTable) ids = g_hash_table_new(NULL, NULL);
    g_auto(Sql) list = sql_new(db->dialect);
    const guint step = survey_count(survey, pair->type, value) / PROBED_ROWS + 1;
    for (guint row = 0, seen = 0; row < survey->n_rows; row++) {
        const char *id = survey_cell(survey, row, pair->id);
        if (survey_cell(survey, row, pair->type) != value || id == NULL || seen++ % step != 0 ||
            !g_hash_table_add(ids, (char *)id))
            continue;
        g_autofree char *constant = type_constant(db->dialect, column, id);
        sql_item(&list, ", ", "%s", constant);
    }
    /* A value that the key's type cannot even hold makes the server complain, and is not in it. */
    guint64 found = 0;
    return g_hash_table_size(ids) > 0 &&
           db_count(db, &found, NULL, "SELECT COUNT(*) FROM %T WHERE %I IN (%s)", parent->schema,
                    parent->table, column->name, list.text->str) &&
           100 * found >= (guint64)INCLUDED_PERCENT * g_hash_table_size(ids);
}

static gboolean join_value(const Discovery *discovery, const Pair *pair, const char *value)
{
    const Schema *schema = discovery->schema;
    const int parent = table_named(discovery, pair, value);
    if (parent < 0)
        return FALSE;
    Member *member = schema_member(schema, (guint)parent);
    ColumnList key = g_array_index(member->keys, ColumnList, 0);
    const int name =
        is_included(schema, pair, value, &key)
            ? values_add(discovery, member, &(Formula){.kind = FORMULA_TEXT, .text = value})
            : -1;
    if (name < 0)
        return FALSE;
    key.columns[key.count++] = (guint)name;
    const Property join = {PROPERTY_JOIN,
                           {pair->member, 2, {pair->id, pair->type}},
                           key,
                           g_intern_static_string("inferred from the table that its type names")};
    g_array_append_val(schema->joins, join);
    return TRUE;
}

static gboolean join_pair(const Discovery *discovery, const Pair *pair, GError **error)
{
    Member *member = schema_member(discovery->schema, pair->member);
    const Survey *survey = member_survey(member, discovery->schema->db, error);
    if (survey == NULL)
        return FALSE;
    g_autoptr(GPtrArray) values = survey_values(survey, pair->type);
    const char *type = member->relation->columns[pair->type].name;
    g_autofree char *name =
        g_strconcat(member->relation->table, ".", member->relation->columns[pair->id].name, NULL);
    if (values->len > TYPE_LIMIT)
        omissions_add(discovery->omissions, FALSE, name,
                      "a join where %s has any but its %d commonest values", type, TYPE_LIMIT);
    const guint n_joins = discovery->schema->joins->len;
    for (guint i = 0; i < MIN(values->len, TYPE_LIMIT); i++) {
        if (*(const char *)values->pdata[i] == '\0' ||
            join_value(discovery, pair, values->pdata[i]))
            continue;
        omissions_add(discovery->omissions, FALSE, name,
                      "a join where %s is '%s', for no table of that name has those ids", type,
                      (const char *)values->pdata[i]);
    }
    if (discovery->schema->joins->len == n_joins &&
        survey_distinct(survey, pair->id) >= SHARING_ROWS)
        omissions_add(discovery->omissions, TRUE, name,
                      "the values of %s name no table that it could refer to; --join can name one",
                      type);
    return TRUE;
}

gboolean values_join_polymorphic(const Discovery *discovery, GError **error)
{
    const Schema *schema = discovery->schema;
    for (guint position = 0; position < schema->members->len; position++) {
        const Member *member = schema_member(schema, position);
        for (guint type = 0; discovery_uses(discovery, position) && type < member->relation->arity;
             type++) {
            const int id = id_beside(member, &member->relation->columns[type]);
            if (id >= 0 && !schema_refers(schema, position, (guint)id) &&
                !join_pair(discovery, &(Pair){position, type, (guint)id}, error))
                return FALSE;
        }
    }
    /* A survey that was taken before a table got its constant lacks that column. */
    for (guint i = 0; i < schema->members->len; i++) {
        Member *member = schema_member(schema, i);
        if (member->survey != NULL && !values_survey(member, schema->db, error))
            return FALSE;
    }
    return TRUE;
}
