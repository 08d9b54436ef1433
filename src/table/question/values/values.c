#include "table/question/values/values.h"

#include <string.h>

#include "db/catalog.h"
#include "db/types.h"

/* A path has room for only so many columns, and --as-of adds some of its own. */
enum { DERIVED_LIMIT = 60, SPARE_ARGUMENTS = 8 };

gboolean values_open_documents(const Discovery *discovery, GError **error)
{
    Db *db = discovery->schema->db;
    for (guint i = 0; i < discovery->schema->members->len; i++) {
        const Member *member = schema_member(discovery->schema, i);
        Relation *relation = member->relation;
        if (member->skipped->len == 0)
            continue;
        g_autoptr(Table) table = catalog_table(db, relation->schema, relation->table, error);
        if (table == NULL)
            return FALSE;
        for (guint j = 0; j < table->columns->len; j++) {
            Column column = *table_column_at(table, j);
            if (column.holds_json && relation->arity < ARITY_LIMIT - SPARE_ARGUMENTS &&
                g_ptr_array_remove(member->skipped, (char *)column.name)) {
                type_open_document(db->dialect, &column);
                relation->columns[relation->arity++] = column;
            }
        }
    }
    return TRUE;
}

int values_source(const Member *member, guint column, guint n)
{
    g_autoptr(GPtrArray) sources = g_ptr_array_new();
    formula_add_sources(&member->relation->columns[column], sources);
    return n < sources->len ? member_column(member, ((const Column *)sources->pdata[n])->name, NULL)
                            : -1;
}

gboolean values_are_included(const Discovery *discovery, const Member *member, guint column)
{
    int source = 0;
    for (guint n = 0; (source = values_source(member, column, n)) >= 0; n++) {
        if (discovery_includes(discovery, &member->relation->columns[source]))
            return TRUE;
    }
    return FALSE;
}

int values_add(const Discovery *discovery, Member *member, const Formula *formula)
{
    Relation *relation = member->relation;
    const Column column = formula_column(formula);
    guint n_derived = 0;
    for (guint i = 0; i < relation->arity; i++) {
        if (relation->columns[i].name == column.name && relation->columns[i].formula != NULL)
            return (int)i;
        n_derived += relation->columns[i].formula != NULL;
        if (g_ascii_strcasecmp(relation->columns[i].name, column.name) == 0) {
            discovery_leave_out(discovery, TRUE, relation->table, column.name,
                                "another column or key has that name, if in other letter case");
            return -1;
        }
    }
    if (n_derived == DERIVED_LIMIT || relation->arity >= ARITY_LIMIT - SPARE_ARGUMENTS) {
        omissions_add(discovery->omissions, TRUE, relation->table,
                      "some of the values that could be derived from its columns; there is room "
                      "for %u (--exclude the columns that do not matter)",
                      n_derived);
        return -1;
    }
    relation->columns[relation->arity] = column;
    return (int)relation->arity++;
}

void values_supersede(const Discovery *discovery, Member *member, guint column, const char *why)
{
    if (!discovery_includes(discovery, &member->relation->columns[column]))
        member->superseded[column] = why;
}

gboolean values_is_open_text(const Discovery *discovery, guint member, guint column)
{
    const Member *own = schema_member(discovery->schema, member);
    return own->relation->columns[column].type == COLUMN_TEXT && own->hidden[column] == NULL &&
           own->superseded[column] == NULL && !own->survey->columns[column].unreadable &&
           !schema_joins(discovery->schema, member, column) &&
           !discovery_is_key(discovery, member, column);
}

gboolean values_survey(Member *member, Db *db, GError **error)
{
    if (member->survey != NULL && member->survey->arity != member->relation->arity)
        g_clear_pointer(&member->survey, survey_free);
    return member_survey(member, db, error) != NULL;
}

/* What a document or a key holds is text again, and may be a number or have parts. */
gboolean values_unpack(const Discovery *discovery, guint member, GError **error)
{
    Db *db = discovery->schema->db;
    Member *own = schema_member(discovery->schema, member);
    if (!values_survey(own, db, error) || !values_add_nested(discovery, member, error) ||
        !values_survey(own, db, error))
        return FALSE;
    values_add_from_text(discovery, member);
    return values_survey(own, db, error);
}
