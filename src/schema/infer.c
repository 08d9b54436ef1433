#include "schema/infer.h"

#include "db/types.h"
#include "schema/naming.h"
#include "sqlgen/select.h"

enum {
    PROBED_VALUES = 200,
    INCLUDED_PERCENT = 95, /* real data has a few orphans */
    DISTINCTIVE_VALUES = 20,
    SEARCHED_TABLES = 60, /* in a larger schema only names are followed */
};

typedef struct {
    Schema *schema;
    const gboolean *usable;
    gboolean by_values; /* also join columns whose names say nothing */
} Inference;

static gboolean may_be_key(const Column *column)
{
    return column->type == COLUMN_INTEGER || column->type == COLUMN_TEXT ||
           column->type == COLUMN_BINARY || column->type == COLUMN_TIME ||
           (column->type == COLUMN_DECIMAL && column->scale == 0);
}

/* A table without a declared key takes its first column that is named like one and is unique. */
static gboolean infer_key(Db *db, Member *member, guint position, GError **error)
{
    const Relation *relation = member->relation;
    for (guint i = 0; member->keys->len == 0 && i < relation->arity; i++) {
        const Column *column = &relation->columns[i];
        if (!may_be_key(column) || !(i == 0 || naming_is_id(column->name)))
            continue;
        const Survey *survey = member_survey(member, db, error);
        if (survey == NULL)
            return FALSE;
        guint64 repeats = !survey_is_unique(survey, i) || survey->n_rows < 2;
        if (repeats == 0 && !survey->complete &&
            !db_count(db, &repeats, error, "SELECT COUNT(*) - COUNT(DISTINCT %I) FROM %T",
                      column->name, relation->schema, relation->table))
            return FALSE;
        const ColumnList key = {position, 1, {i}};
        if (repeats == 0)
            g_array_append_val(member->keys, key);
    }
    return TRUE;
}

/* Whether nearly all of a spread of the child's values occur in the parent's column. */
static gboolean is_included(Db *db, const Property *join, const Schema *schema, gboolean *included,
                            GError **error)
{
    const Survey *survey = member_survey(schema_member(schema, join->columns.line), db, error);
    if (survey == NULL)
        return FALSE;
    const Relation *parent = schema_member(schema, join->parent.line)->relation;
    const Column *key = &parent->columns[join->parent.columns[0]];
    g_autoptr(GPtrArray) values = survey_values(survey, join->columns.columns[0]);
    g_auto(Sql) list = sql_new(db->dialect);
    guint n_probed = 0;
    for (guint i = 0; i < values->len; i += values->len / PROBED_VALUES + 1, n_probed++) {
        g_autofree char *constant = type_constant(db->dialect, key, values->pdata[i]);
        sql_item(&list, ", ", "%s", constant);
    }
    /* A value that the key's type cannot even hold makes the server complain, and is not in it. */
    guint64 found = 0;
    g_autoptr(GError) complaint = NULL;
    *included =
        n_probed > 0 &&
        db_count(db, &found, &complaint, "SELECT COUNT(DISTINCT %I) FROM %T WHERE %I IN (%s)",
                 key->name, parent->schema, parent->table, key->name, list.text->str) &&
        found * 100 >= (guint64)n_probed * INCLUDED_PERCENT;
    return TRUE;
}

/* Whether the key's values are such that no other column would hold them by chance. */
static gboolean is_distinctive(const Survey *survey, const Column *column, guint position)
{
    if (survey_distinct(survey, position) < DISTINCTIVE_VALUES || !column_is_ordered(column))
        return !column_is_ordered(column) &&
               survey->columns[position].n_bytes > 2 * (guint64)survey->n_rows;
    double least = G_MAXDOUBLE;
    double most = -G_MAXDOUBLE;
    for (guint row = 0; row < survey->n_rows; row++) {
        const char *cell = survey_cell(survey, row, position);
        const double value = cell != NULL ? g_ascii_strtod(cell, NULL) : least;
        least = MIN(least, value);
        most = cell != NULL ? MAX(most, value) : most;
    }
    return least > 100.0 * DISTINCTIVE_VALUES ||
           (survey->complete && most - least > 4.0 * survey->n_rows);
}

/* How much speaks for the join apart from inclusion; 0 if too little. */
static gboolean weigh(const Inference *inference, const Property *join, guint *weight,
                      GError **error)
{
    Member *child = schema_member(inference->schema, join->columns.line);
    Member *parent = schema_member(inference->schema, join->parent.line);
    const Column *column = &child->relation->columns[join->columns.columns[0]];
    const Column *key = &parent->relation->columns[join->parent.columns[0]];
    *weight = 0;
    if (column == key || column_kind(column) != column_kind(key))
        return TRUE;
    guint named = naming_points_to(column->name, parent->relation->table, key->name);
    /* Of two keys with one name, the parent's is the one in the table that the name points to. */
    if (member_has_key(child, join->columns.columns[0]) &&
        named <= MAX(naming_points_to(column->name, child->relation->table, ""), 1))
        return TRUE;
    if (child == parent && named == 0)
        named = (guint)naming_has_word(
            column->name,
            " parent manager boss supervisor reports referrer referred predecessor previous ");
    *weight = 2 * named;
    if (named > 0 || !inference->by_values || child == parent)
        return TRUE;
    const Survey *survey = member_survey(parent, inference->schema->db, error);
    *weight = survey != NULL && is_distinctive(survey, key, join->parent.columns[0]);
    return survey != NULL;
}

static gboolean infer_parent(const Inference *inference, guint child, guint column, GError **error)
{
    Schema *schema = inference->schema;
    Property best = {.kind = PROPERTY_JOIN};
    guint best_weight = 0;
    for (guint parent = 0; parent < schema->members->len; parent++) {
        const GArray *keys = schema_member(schema, parent)->keys;
        for (guint i = 0; inference->usable[parent] && i < keys->len; i++) {
            const Property join = {
                PROPERTY_JOIN, {child, 1, {column}}, g_array_index(keys, ColumnList, i), NULL};
            guint weight = 0;
            gboolean included = FALSE;
            if (join.parent.count == 1 &&
                (!weigh(inference, &join, &weight, error) ||
                 (weight > best_weight &&
                  !is_included(schema->db, &join, schema, &included, error))))
                return FALSE;
            if (included) {
                best = join;
                best_weight = weight;
            }
        }
    }
    best.remark = g_intern_static_string(best_weight > 1 ? "inferred from its name and values"
                                                         : "inferred from its values");
    if (best_weight > 0)
        g_array_append_val(schema->joins, best);
    return TRUE;
}

/* A table that has every column of another's composite key, by name, and only its combinations. */
static gboolean infer_composite(const Inference *inference, guint child, const ColumnList *key,
                                GError **error)
{
    Schema *schema = inference->schema;
    const Member *member = schema_member(schema, child);
    const Relation *parent = schema_member(schema, key->line)->relation;
    Property join = {PROPERTY_JOIN,
                     {.line = child, .count = key->count},
                     *key,
                     g_intern_static_string("inferred from its names and values")};
    g_auto(Sql) same = sql_new(schema->db->dialect);
    gboolean declared = TRUE;
    for (guint i = 0; i < key->count; i++) {
        const Column *column = &parent->columns[key->columns[i]];
        const int own = member_column(member, column->name, NULL);
        if (own < 0 || !column_joins(column, &member->relation->columns[own]))
            return TRUE;
        join.columns.columns[i] = (guint)own;
        declared &= schema_refers(schema, child, (guint)own);
        sql_item(&same, " AND ", "p.%I = c.%I", column->name, member->relation->columns[own].name);
    }
    if (declared ||
        (member->keys->len > 0 && g_array_index(member->keys, ColumnList, 0).count == key->count &&
         child < key->line))
        return TRUE;
    guint64 percent = 0;
    g_autofree char *columns = select_column_list(schema->db->dialect, NULL, member->relation);
    if (!db_count(schema->db, &percent, error,
                  "SELECT AVG(CASE WHEN EXISTS (SELECT 1 FROM %T AS p WHERE %s) THEN 100 ELSE 0 "
                  "END) FROM (SELECT %s FROM %T LIMIT %u) AS c",
                  parent->schema, parent->table, same.text->str, columns, parent->schema,
                  member->relation->table, PROBED_VALUES))
        return FALSE;
    if (percent >= INCLUDED_PERCENT)
        g_array_append_val(schema->joins, join);
    return TRUE;
}

static gboolean infer_for(const Inference *inference, guint child, GError **error)
{
    Schema *schema = inference->schema;
    const Relation *relation = schema_member(schema, child)->relation;
    for (guint i = 0; i < relation->arity; i++) {
        if (may_be_key(&relation->columns[i]) && !schema_refers(schema, child, i) &&
            !infer_parent(inference, child, i, error))
            return FALSE;
    }
    for (guint parent = 0; parent < schema->members->len; parent++) {
        const GArray *keys = schema_member(schema, parent)->keys;
        if (parent != child && inference->usable[parent] && keys->len > 0 &&
            g_array_index(keys, ColumnList, 0).count > 1 &&
            !infer_composite(inference, child, &g_array_index(keys, ColumnList, 0), error))
            return FALSE;
    }
    return TRUE;
}

gboolean infer_joins(Schema *schema, const gboolean *usable, GError **error)
{
    const Inference inference = {
        schema, usable, schema->joins->len == 0 && schema->members->len <= SEARCHED_TABLES};
    for (guint i = 0; i < schema->members->len; i++) {
        if (usable[i] && !infer_key(schema->db, schema_member(schema, i), i, error))
            return FALSE;
    }
    for (guint i = 0; i < schema->members->len; i++) {
        if (usable[i] && !infer_for(&inference, i, error))
            return FALSE;
    }
    return TRUE;
}
