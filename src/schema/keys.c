#include "schema/keys.h"

#include "schema/reference.h"

static gboolean add_if_unique(const Schema *schema, guint position, guint column, GError **error)
{
    Member *member = schema_member(schema, position);
    const Relation *relation = member->relation;
    const Survey *survey = member_survey(member, schema->db, error);
    if (survey == NULL)
        return FALSE;
    guint64 repeats = !survey_is_unique(survey, column) || survey->n_rows < 2;
    if (repeats == 0 && !survey->complete &&
        !db_count(schema->db, &repeats, error, "SELECT COUNT(*) - COUNT(DISTINCT %I) FROM %T",
                  relation->columns[column].name, relation->schema, relation->table))
        return FALSE;
    const ColumnList key = {position, 1, {column}};
    if (repeats == 0)
        g_array_append_val(member->keys, key);
    return TRUE;
}

/* Takes the first column that is placed or named like a key, and is unique. */
static gboolean infer_first_key(const Schema *schema, guint position, GError **error)
{
    const Member *member = schema_member(schema, position);
    for (guint i = 0; member->keys->len == 0 && i < member->relation->arity; i++) {
        const Column *column = &member->relation->columns[i];
        if (reference_may_use(column) && (i == 0 || naming_is_id(column->name)) &&
            !add_if_unique(schema, position, i, error))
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
    gboolean is_own = own != REFERENCE_NONE && !column->names_superior;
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

/* Such tables are often the largest, so one is counted only if a column may refer to it. */
static gboolean infer_shorter_key(const Schema *schema, const GArray *names, guint position,
                                  GError **error)
{
    const Member *member = schema_member(schema, position);
    const TableNames *table = &g_array_index(names, TableNames, position);
    const ColumnList primary = *member_first_key(member);
    for (guint i = 0; primary.count > 1 && i < primary.count; i++) {
        const guint column = primary.columns[i];
        if (!member_has_key(member, column) && !schema_refers(schema, position, column) &&
            is_own_identifier(names, table, &table->columns[column]))
            return !is_named_by_another(names, table) ||
                   add_if_unique(schema, position, column, error);
    }
    return TRUE;
}

gboolean keys_infer(Schema *schema, const gboolean *usable, GError **error)
{
    g_autoptr(GArray) names = reference_read_names(schema);
    for (guint i = 0; i < schema->members->len; i++) {
        if (usable[i] && !(schema_member(schema, i)->keys->len == 0
                               ? infer_first_key(schema, i, error)
                               : infer_shorter_key(schema, names, i, error)))
            return FALSE;
    }
    return TRUE;
}
