#include "schema/infer.h"

#include "schema/given.h"
#include "schema/keys.h"
#include "schema/overlap.h"
#include "schema/parents.h"
#include "schema/reference.h"

enum { SEARCHED_TABLES = 60 /* with more that have rows, only names are followed */ };

/* A column that is joined to no parent, though it seems to have one. */
typedef struct {
    ColumnList column;
    GArray *parents; /* Parent: those that fit equally well, or none */
    Miss miss;       /* why there are none */
} Doubt;

typedef struct {
    Schema *schema;
    const gboolean *usable;
    ParentSearch *search;
    GArray *doubts;
} Inference;

static void doubt_clear(void *doubt)
{
    g_array_unref(((Doubt *)doubt)->parents);
}

static void add_join(const Schema *schema, const ColumnList *column, const Parent *parent)
{
    const Property join = {PROPERTY_JOIN, *column, parent->key,
                           g_intern_static_string(parent->is_named
                                                      ? "inferred from its name and values"
                                                      : "inferred from its values")};
    g_array_append_val(schema->joins, join);
    if (parent->rival.count == 0)
        return;
    g_autofree char *own = given_spell(schema, column);
    g_autofree char *key = given_spell(schema, &parent->key);
    g_autofree char *rival = given_spell(schema, &parent->rival);
    note(schema->notes, NOTE_WARNING,
         "%s is joined to %s, but %s fits as well; '--join %s=%s' takes that instead", own, key,
         rival, own, rival);
}

static gboolean infer_parent(const Inference *inference, guint child, guint position,
                             GError **error)
{
    const ColumnList column = {child, 1, {position}};
    Miss miss;
    g_autoptr(GArray) parents = parents_find(inference->search, child, position, &miss, error);
    if (parents == NULL)
        return FALSE;
    if (parents->len == 1) {
        add_join(inference->schema, &column, &g_array_index(parents, Parent, 0));
    } else if (parents->len > 1 || miss.key.count > 0) {
        const Doubt doubt = {column, g_steal_pointer(&parents), miss};
        g_array_append_val(inference->doubts, doubt);
    }
    return TRUE;
}

static int column_named(const Relation *relation, const char *name)
{
    for (guint i = 0; i < relation->arity; i++) {
        if (g_ascii_strcasecmp(relation->columns[i].name, name) == 0)
            return (int)i;
    }
    return -1;
}

/* A table that has every column of another's composite key, by name, and only its combinations. */
static gboolean infer_composite(Schema *schema, guint child, const ColumnList *key, GError **error)
{
    const Member *member = schema_member(schema, child);
    const Relation *parent = schema_member(schema, key->line)->relation;
    Property join = {PROPERTY_JOIN, {.line = child, .count = key->count}, *key, NULL};
    for (guint i = 0; i < key->count; i++) {
        const Column *column = &parent->columns[key->columns[i]];
        const int own = column_named(member->relation, column->name);
        if (own < 0 || !column_joins(column, &member->relation->columns[own]))
            return TRUE;
        join.columns.columns[i] = (guint)own;
    }
    gboolean all_refer = TRUE;
    for (guint i = 0; i < key->count; i++)
        all_refer &= schema_refers(schema, child, join.columns.columns[i]);
    if (all_refer || (member->keys->len > 0 && member_first_key(member)->count == key->count &&
                      child < key->line))
        return TRUE;
    Matches matches;
    if (!overlap_match_rows(schema, &join, &matches, error))
        return FALSE;
    join.remark = g_intern_static_string("inferred from its names and values");
    if (matches_reach(matches, CONTAINED_PERCENT))
        g_array_append_val(schema->joins, join);
    return TRUE;
}

static gboolean infer_for(const Inference *inference, guint child, GError **error)
{
    Schema *schema = inference->schema;
    const Relation *relation = schema_member(schema, child)->relation;
    for (guint i = 0; i < relation->arity; i++) {
        if (reference_may_use(&relation->columns[i]) && !schema_refers(schema, child, i) &&
            !infer_parent(inference, child, i, error))
            return FALSE;
    }
    for (guint parent = 0; parent < schema->members->len; parent++) {
        const GArray *keys = schema_member(schema, parent)->keys;
        if (parent != child && inference->usable[parent] && keys->len > 0 &&
            schema_member(schema, parent)->location.schema ==
                schema_member(schema, child)->location.schema &&
            g_array_index(keys, ColumnList, 0).count > 1 &&
            !infer_composite(schema, child, &g_array_index(keys, ColumnList, 0), error))
            return FALSE;
    }
    return TRUE;
}

static gboolean refers_to_any(const Schema *schema, const ColumnList *key, const GArray *parents)
{
    for (guint i = 0; i < schema->joins->len; i++) {
        const Property *join = &g_array_index(schema->joins, Property, i);
        for (guint j = 0; column_list_equal(&join->columns, key) && j < parents->len; j++) {
            if (column_list_equal(&join->parent, &g_array_index(parents, Parent, j).key))
                return TRUE;
        }
    }
    return FALSE;
}

/* A table that adds columns to another has the same keys, and so ties with it. The other is meant.
 */
static void settle_ties(const Inference *inference)
{
    for (guint i = inference->doubts->len; i-- > 0;) {
        const Doubt *tie = &g_array_index(inference->doubts, Doubt, i);
        for (guint j = tie->parents->len; j-- > 0;) {
            if (refers_to_any(inference->schema, &g_array_index(tie->parents, Parent, j).key,
                              tie->parents))
                g_array_remove_index(tie->parents, j);
        }
        if (tie->parents->len != 1)
            continue;
        add_join(inference->schema, &tie->column, &g_array_index(tie->parents, Parent, 0));
        g_array_remove_index(inference->doubts, i);
    }
}

/* For each member, whether any chain of joins leads to it from the subject. */
static gboolean *find_connected(const Schema *schema)
{
    gboolean *connected = g_new0(gboolean, schema->members->len);
    connected[schema->subject] = TRUE;
    for (gboolean grew = TRUE; grew;) {
        grew = FALSE;
        for (guint i = 0; i < schema->joins->len; i++) {
            const Property *join = &g_array_index(schema->joins, Property, i);
            if (connected[join->columns.line] != connected[join->parent.line])
                grew = connected[join->columns.line] = connected[join->parent.line] = TRUE;
        }
    }
    return connected;
}

static void report_tie(const Schema *schema, const Doubt *tie, const gboolean *connected)
{
    gboolean matters = connected[tie->column.line];
    g_autoptr(GString) keys = g_string_new(NULL);
    for (guint j = 0; j < tie->parents->len; j++) {
        const ColumnList *key = &g_array_index(tie->parents, Parent, j).key;
        g_autofree char *name = given_spell(schema, key);
        g_string_append_printf(keys, "%s%s", j > 0 ? " or " : "", name);
        matters |= connected[key->line];
    }
    g_autofree char *column = given_spell(schema, &tie->column);
    g_autofree char *first = given_spell(schema, &g_array_index(tie->parents, Parent, 0).key);
    if (matters)
        note(schema->notes, NOTE_INFO,
             "%s may refer to %s, so it is joined to none; choose one, as in '--join %s=%s'",
             column, keys->str, column, first);
}

static void report_miss(const Schema *schema, const Doubt *doubt, const gboolean *connected)
{
    const Miss *miss = &doubt->miss;
    if (!connected[doubt->column.line] && !connected[miss->key.line])
        return;
    g_autofree char *column = given_spell(schema, &doubt->column);
    g_autofree char *key = given_spell(schema, &miss->key);
    if (miss->matches.n_probed == 0)
        note(schema->notes, NOTE_INFO,
             "%s is not joined to %s, because their types differ; a view that casts one can be "
             "joined",
             column, key);
    else
        note(schema->notes, NOTE_INFO,
             "%s is not joined to %s, which has only %" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT
             " values tried; '--join %s=%s' joins them",
             column, key, miss->matches.n_found, miss->matches.n_probed, column, key);
}

/* Tells of those that could matter to the subject. */
static void report_doubts(const Inference *inference)
{
    const Schema *schema = inference->schema;
    g_autofree gboolean *connected = find_connected(schema);
    for (guint i = 0; i < inference->doubts->len; i++) {
        const Doubt *doubt = &g_array_index(inference->doubts, Doubt, i);
        if (doubt->parents->len > 0)
            report_tie(schema, doubt, connected);
        else
            report_miss(schema, doubt, connected);
    }
}

static gboolean is_at_home(const Schema *schema, const ColumnList *list)
{
    return schema_member(schema, list->line)->location.schema == schema->db->schema;
}

static gboolean declares_joins(const Schema *schema)
{
    for (guint i = 0; i < schema->joins->len; i++) {
        const Property *join = &g_array_index(schema->joins, Property, i);
        if (!given_is(join) && is_at_home(schema, &join->columns) &&
            is_at_home(schema, &join->parent))
            return TRUE;
    }
    return FALSE;
}

gboolean infer_joins(Schema *schema, const gboolean *usable, GError **error)
{
    g_autofree gboolean *filled = g_new0(gboolean, schema->members->len);
    guint n_filled = 0;
    for (guint i = 0; i < schema->members->len; i++) {
        filled[i] = usable[i] && !schema_member(schema, i)->is_empty;
        n_filled += (guint)filled[i];
    }
    if (!keys_infer(schema, filled, error))
        return FALSE;
    const gboolean undeclared = !declares_joins(schema);
    if (undeclared && n_filled > SEARCHED_TABLES)
        note(schema->notes, NOTE_INFO,
             "more than %d tables have rows, so a join is inferred only where a column's name "
             "suggests it; --join adds others",
             SEARCHED_TABLES);
    g_autoptr(ParentSearch) search =
        parent_search_new(schema, filled, undeclared && n_filled <= SEARCHED_TABLES);
    g_autoptr(GArray) doubts = g_array_new(FALSE, FALSE, sizeof(Doubt));
    g_array_set_clear_func(doubts, doubt_clear);
    const Inference inference = {schema, filled, search, doubts};
    for (guint i = 0; i < schema->members->len; i++) {
        if (filled[i] && !infer_for(&inference, i, error))
            return FALSE;
    }
    settle_ties(&inference);
    report_doubts(&inference);
    return TRUE;
}
