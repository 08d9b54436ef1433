/* In a pair such as parent_type and parent_id, the first names the table that the second refers
 * to. Each such table gets its name as a constant column, so the join is one of two columns. */
#include <string.h>

#include "schema/naming.h"
#include "schema/overlap.h"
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
        const ColumnList *key = member_first_key(member);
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

/* A spread of the ids that go with the value. */
static GPtrArray *ids_for(const Schema *schema, const Pair *pair, const char *value)
{
    const Survey *survey = schema_member(schema, pair->member)->survey;
    const guint step = survey_count(survey, pair->type, value) / PROBED_ROWS + 1;
    GPtrArray *ids = g_ptr_array_new();
    for (guint row = 0, seen = 0; row < survey->n_rows; row++) {
        const char *id = survey_cell(survey, row, pair->id);
        if (survey_cell(survey, row, pair->type) == value && id != NULL && seen++ % step == 0 &&
            !g_ptr_array_find(ids, id, NULL))
            g_ptr_array_add(ids, (char *)id);
    }
    return ids;
}

/* Adds a join if the value names a table that has most of its ids. */
static gboolean join_value(const Discovery *discovery, const Pair *pair, const char *value,
                           GError **error)
{
    const Schema *schema = discovery->schema;
    const int parent = table_named(discovery, pair, value);
    if (parent < 0)
        return TRUE;
    Member *member = schema_member(schema, (guint)parent);
    ColumnList key = *member_first_key(member);
    g_autoptr(GPtrArray) ids = ids_for(schema, pair, value);
    Matches matches;
    if (!overlap_ask(schema->db, ids, member->relation, key.columns[0], &matches, error))
        return FALSE;
    const int name =
        matches_reach(matches, INCLUDED_PERCENT)
            ? values_add(discovery, member, &(Formula){.kind = FORMULA_TEXT, .text = value})
            : -1;
    if (name < 0)
        return TRUE;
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
        const char *value = values->pdata[i];
        const guint before = discovery->schema->joins->len;
        if (!join_value(discovery, pair, value, error))
            return FALSE;
        if (*value != '\0' && discovery->schema->joins->len == before)
            omissions_add(discovery->omissions, FALSE, name,
                          "a join where %s is '%s', for no table of that name has those ids", type,
                          value);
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
