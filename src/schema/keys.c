#include "schema/keys.h"

#include "schema/reference.h"

enum { JOINT_KEY_LIMIT = 4 }; /* columns; with more, any rows are soon unique by chance */

/* Whether the rows of the sample have no NULL in the columns, and no two the same values. */
static gboolean seems_unique(const Survey *survey, const ColumnList *key)
{
    if (key->count == 1 || survey->n_rows < 2)
        return survey->n_rows >= 2 && survey_is_unique(survey, key->columns[0]);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint row = 0; row < survey->n_rows; row++) {
        const char *cells[PROPERTY_COLUMN_LIMIT + 1] = {NULL};
        for (guint i = 0; i < key->count; i++) {
            if ((cells[i] = survey_cell(survey, row, key->columns[i])) == NULL)
                return FALSE;
        }
        if (!g_hash_table_add(seen, g_strjoinv("\n", (char **)cells)))
            return FALSE;
    }
    return TRUE;
}

gboolean keys_find_repeat(const Schema *schema, const ColumnList *list, gboolean or_null,
                          guint64 *repeats, GError **error)
{
    const Relation *relation = schema_member(schema, list->line)->relation;
    g_auto(Sql) columns = sql_new(schema->db->dialect);
    g_auto(Sql) present = sql_new(schema->db->dialect);
    for (guint i = 0; i < list->count; i++) {
        sql_item(&columns, ", ", "%I", relation->columns[list->columns[i]].name);
        sql_item(&present, " AND ", "%I IS NOT NULL", relation->columns[list->columns[i]].name);
    }
    return db_count(schema->db, repeats, error,
                    "SELECT 1 FROM %T GROUP BY %s HAVING CASE WHEN %s THEN COUNT(*) - 1 ELSE %u "
                    "END > 0 LIMIT 1",
                    relation->schema, relation->table, columns.text->str, present.text->str,
                    (guint)or_null);
}

static gboolean add_if_unique(const Schema *schema, const ColumnList *key, GError **error)
{
    Member *member = schema_member(schema, key->line);
    const Survey *survey = member_survey(member, schema->db, error);
    if (survey == NULL)
        return FALSE;
    guint64 repeats = !seems_unique(survey, key);
    if (repeats == 0 && !survey->complete && !keys_find_repeat(schema, key, TRUE, &repeats, error))
        return FALSE;
    if (repeats == 0)
        g_array_append_vals(member->keys, key, 1);
    return TRUE;
}

/* Takes the first column that is placed or named like a key, and is unique. A measure or a text may
 * be unique by chance, so with `by_name` its place is not enough. */
static gboolean infer_first_key(const Schema *schema, guint position, gboolean by_name,
                                GError **error)
{
    const Member *member = schema_member(schema, position);
    for (guint i = 0; member->keys->len == 0 && i < member->relation->arity; i++) {
        const Column *column = &member->relation->columns[i];
        if (reference_may_use(column) && ((i == 0 && !by_name) || naming_is_id(column->name)) &&
            !add_if_unique(schema, &(ColumnList){position, 1, {i}}, error))
            return FALSE;
    }
    return TRUE;
}

/* Whether the column is a plain "id", or names its own table more plainly than any other. */
static gboolean is_own_identifier(const GArray *names, const TableNames *table, const Name *column)
{
    if (column->mark == NULL || column->length == 0)
        return column->mark != NULL;
    const Reference own = reference_to_table(table, column, table);
    gboolean is_own = own == REFERENCE_TABLE || (own != REFERENCE_NONE && !column->names_superior);
    for (guint i = 0; is_own && i < names->len; i++) {
        const TableNames *other = &g_array_index(names, TableNames, i);
        is_own = other == table || reference_to_table(table, column, other) < own;
    }
    return is_own;
}

static gboolean is_named_by_another(const GArray *names, const TableNames *table)
{
    for (guint i = 0; i < names->len; i++) {
        const TableNames *other = &g_array_index(names, TableNames, i);
        for (guint j = 0; other != table && j < other->arity; j++) {
            if (other->columns[j].mark != NULL &&
                reference_to_table(other, &other->columns[j], table) != REFERENCE_NONE)
                return TRUE;
        }
    }
    return FALSE;
}

/* A table may be known by an identifier that is no declared key: player_id beside a row number, or
 * the id in a primary key that partitioning has widened. Such tables are often the largest, so one
 * is counted only if a column may refer to it. */
static gboolean infer_own_key(const Schema *schema, const GArray *names, guint position,
                              GError **error)
{
    const Member *member = schema_member(schema, position);
    const TableNames *table = &g_array_index(names, TableNames, position);
    const ColumnList *first = member_first_key(member);
    for (guint i = 0; i < table->arity; i++) {
        const gboolean is_likely =
            (first != NULL && column_list_has(first, i)) ||
            reference_to_table(table, &table->columns[i], table) == REFERENCE_TABLE;
        if (is_likely && reference_may_use(&member->relation->columns[i]) &&
            !member_has_key(member, i) && !schema_refers(schema, position, i) &&
            is_own_identifier(names, table, &table->columns[i]))
            return !is_named_by_another(names, table) ||
                   add_if_unique(schema, &(ColumnList){position, 1, {i}}, error);
    }
    return TRUE;
}

static ColumnList without(ColumnList list, guint position)
{
    list.count--;
    for (guint i = position; i < list.count; i++)
        list.columns[i] = list.columns[i + 1];
    return list;
}

/* Whether another table has columns of all these names, and so may refer to them. */
static gboolean recurs(const Schema *schema, const ColumnList *key)
{
    const Relation *own = schema_member(schema, key->line)->relation;
    for (guint i = 0; i < schema->members->len; i++) {
        guint shared = 0;
        while (shared < key->count &&
               member_column(schema_member(schema, i), own->columns[key->columns[shared]].name,
                             NULL) >= 0)
            shared++;
        if (i != key->line && shared == key->count)
            return TRUE;
    }
    return FALSE;
}

/* Takes the first columns that are named like identifiers and are unique together, less those that
 * are not needed for that. */
static gboolean infer_joint_key(const Schema *schema, guint position, GError **error)
{
    Member *member = schema_member(schema, position);
    ColumnList ids = {.line = position};
    gboolean unique = FALSE;
    for (guint i = 0; !unique && i < member->relation->arity && ids.count < JOINT_KEY_LIMIT; i++) {
        const Column *column = &member->relation->columns[i];
        if (!reference_may_use(column) || !naming_is_id(column->name))
            continue;
        ids.columns[ids.count++] = i;
        if (ids.count > 1 && member_survey(member, schema->db, error) == NULL)
            return FALSE;
        unique = ids.count > 1 && seems_unique(member->survey, &ids);
    }
    ColumnList fewer = ids;
    for (guint i = ids.count; unique && i-- > 0;) {
        const ColumnList rest = without(fewer, i);
        fewer = rest.count > 1 && seems_unique(member->survey, &rest) ? rest : fewer;
    }
    if (!unique || (position != schema->subject && !recurs(schema, &fewer)))
        return TRUE;
    return add_if_unique(schema, &fewer, error) &&
           (member->keys->len > 0 || fewer.count == ids.count ||
            add_if_unique(schema, &ids, error));
}

gboolean keys_infer(Schema *schema, const gboolean *usable, GError **error)
{
    g_autoptr(GArray) names = reference_read_names(schema);
    for (guint i = 0; i < schema->members->len; i++) {
        if (usable[i] &&
            !(infer_first_key(schema, i, FALSE, error) && infer_own_key(schema, names, i, error) &&
              (schema_member(schema, i)->keys->len > 0 || infer_joint_key(schema, i, error))))
            return FALSE;
    }
    return TRUE;
}

gboolean keys_infer_subject(const Schema *schema, GError **error)
{
    const Member *member = schema_member(schema, schema->subject);
    return infer_first_key(schema, schema->subject, TRUE, error) &&
           (member->keys->len > 0 || infer_joint_key(schema, schema->subject, error));
}
