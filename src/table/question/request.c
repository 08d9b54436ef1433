/* The names in a TableRequest. */
#include <string.h>

#include "base/date.h"
#include "db/capability.h"
#include "db/types.h"
#include "schema/dates.h"
#include "schema/elsewhere.h"
#include "schema/given.h"
#include "schema/keys.h"
#include "table/question/discovery.h"

static const char EXCLUDED[] = "excluded";

/* A key that the server has generated says nothing of the data, so only a table that has no other
 * gets it as a column. */
static const char *adopt_generated_key(Member *subject, const char *wanted)
{
    const char *generated = subject->generated_key.name;
    if (generated == NULL ||
        (wanted != NULL ? !g_str_equal(wanted, generated) : subject->keys->len > 0))
        return wanted;
    subject->relation->columns[subject->relation->arity++] = subject->generated_key;
    return generated;
}

static gboolean infer_key(const Discovery *discovery, const Member *subject, GError **error)
{
    if (!keys_infer_subject(discovery->schema, error))
        return FALSE;
    if (subject->keys->len == 0) {
        fail(error, ERROR_INPUT, "%s has no primary key, and no identifier that is unique",
             subject->relation->table);
        return error_advise(error, "name the columns that identify a row with --key");
    }
    g_autofree char *key = given_spell(discovery->schema, member_first_key(subject));
    note(discovery->notes, NOTE_INFO,
         "%s has no primary key, so %s is taken for it, being unique now; --key names another",
         subject->relation->table, key);
    return TRUE;
}

static gboolean read_key(Discovery *discovery, Member *subject, GError **error)
{
    const char *wanted = adopt_generated_key(subject, discovery->request->key);
    discovery->key = (ColumnList){.line = discovery->schema->subject};
    if (wanted == NULL && subject->keys->len == 0 && !infer_key(discovery, subject, error))
        return FALSE;
    if (wanted == NULL) {
        discovery->key = *member_first_key(subject);
        return TRUE;
    }
    g_auto(GStrv) names = g_strsplit(wanted, ",", 0);
    for (char **name = names; *name != NULL; name++) {
        const int column = member_column(subject, g_strstrip(*name), error);
        if (column < 0)
            return FALSE;
        if (discovery->key.count == PROPERTY_COLUMN_LIMIT)
            return fail(error, ERROR_INPUT, "a key may have at most %d columns",
                        PROPERTY_COLUMN_LIMIT);
        discovery->key.columns[discovery->key.count++] = (guint)column;
    }
    if (subject->keys->len == 0)
        g_array_append_val(subject->keys, discovery->key);
    return TRUE;
}

/* Finds TABLE, TABLE.COLUMN or a column of the subject. `column` is -1 for a whole table. */
static gboolean find_named(const Schema *schema, char *name, int *member, int *column,
                           GError **error)
{
    *column = -1;
    if ((*member = schema_find(schema, name, NULL)) >= 0)
        return TRUE;
    if ((*column = member_column(schema_member(schema, schema->subject), name, NULL)) >= 0) {
        *member = (int)schema->subject;
        return TRUE;
    }
    char *dot = strrchr(name, '.');
    if (dot != NULL)
        *dot = '\0';
    *member = schema_find(schema, name, error);
    if (*member < 0 && dot != NULL && dialect_has(schema->db->dialect, CAPABILITY_SCHEMAS))
        error_advise(error, "for a table of another schema, this account needs a privilege on it");
    return *member >= 0 && dot != NULL &&
           (*column = member_column(schema_member(schema, (guint)*member), dot + 1, error)) >= 0;
}

static gboolean read_list(const Discovery *discovery, const char *list, gboolean include,
                          GError **error)
{
    g_auto(GStrv) names = g_strsplit(list != NULL ? list : "", ",", 0);
    for (char **name = names; *name != NULL; name++) {
        int position = 0;
        int column = 0;
        if (!find_named(discovery->schema, g_strstrip(*name), &position, &column, error))
            return FALSE;
        Member *member = schema_member(discovery->schema, (guint)position);
        if (include)
            g_hash_table_add(discovery->included,
                             column >= 0 ? (void *)&member->relation->columns[column] : member);
        if (include || column < 0)
            discovery->absences[position].why = include ? NULL : EXCLUDED;
        else
            member->hidden[column] = EXCLUDED;
    }
    return discovery_uses(discovery, discovery->schema->subject) ||
           fail(error, ERROR_INPUT, "--exclude cannot hide the table to be learned");
}

/* A join takes a view as --include does, but does not overrule --exclude. */
static gboolean admit_joined(const Discovery *discovery, const ColumnList *list, GError **error)
{
    const Member *member = schema_member(discovery->schema, list->line);
    const char *table = member->relation->table;
    Absence *absence = &discovery->absences[list->line];
    if (absence->why == EXCLUDED)
        return fail(error, ERROR_INPUT, "--join names %s, which --exclude hides", table);
    for (guint i = 0; i < list->count; i++) {
        if (member->hidden[list->columns[i]] == EXCLUDED &&
            !discovery_is_key(discovery, list->line, list->columns[i]))
            return fail(error, ERROR_INPUT, "--join names %s.%s, which --exclude hides", table,
                        member->relation->columns[list->columns[i]].name);
    }
    absence->why = NULL;
    return TRUE;
}

static gboolean read_joins(const Discovery *discovery, GError **error)
{
    const char *joins = discovery->request->joins;
    g_auto(GStrv) lines = g_strsplit(joins != NULL ? joins : "", "\n", 0);
    for (char **line = lines; *line != NULL; line++) {
        Property join;
        if (!given_read(discovery->schema, g_strstrip(*line), &join, error) ||
            !admit_joined(discovery, &join.columns, error) ||
            !admit_joined(discovery, &join.parent, error) ||
            !given_add(discovery->schema, &join, error))
            return FALSE;
    }
    return TRUE;
}

/* Sets the moment, if `text` is a date or Unix time. Only the server knows the latter's local time.
 */
static gboolean read_moment(Discovery *discovery, const char *text, GError **error)
{
    Db *db = discovery->schema->db;
    discovery->moment = date_read(text);
    if (!g_regex_match_simple("^\\d{9,13}\\z", text, 0, 0))
        return TRUE;
    Column column = {0};
    column_read_as_dates(&column, DATES_FROM_UNIX);
    g_autofree char *date = type_as_date(db->dialect, &column, text);
    g_autofree char *read = type_read(db->dialect, &column, date);
    g_autoptr(GPtrArray) rows = db_rows(db, error, "SELECT %s", read);
    if (rows != NULL && db_cell(rows, 0, 0) != NULL)
        discovery->moment = date_read(db_cell(rows, 0, 0));
    return rows != NULL;
}

static gboolean read_as_of(Discovery *discovery, const Member *subject, GError **error)
{
    const char *as_of = discovery->request->as_of;
    discovery->as_of = as_of != NULL ? member_column(subject, as_of, NULL) : -1;
    if (as_of != NULL && discovery->as_of < 0 && !read_moment(discovery, as_of, error))
        return FALSE;
    if (as_of != NULL && discovery->as_of < 0 && discovery->moment == NULL) {
        if (g_ascii_isdigit(*as_of))
            return fail(error, ERROR_INPUT,
                        "--as-of takes a column, or a date such as 2025-01-31 or "
                        "'2025-01-31 08:00', and '%s' is neither",
                        as_of);
        return member_column(subject, as_of, error) >= 0;
    }
    if (!dates_recognise(discovery->schema, discovery->schema->subject, discovery->as_of, error))
        return FALSE;
    if (discovery->as_of >= 0 &&
        column_kind(&subject->relation->columns[discovery->as_of]) != KIND_DATE)
        return fail(error, ERROR_INPUT, "--as-of needs a date or Unix time, and %s.%s is %s",
                    subject->relation->table, as_of,
                    column_kind_name(&subject->relation->columns[discovery->as_of]));
    discovery_date(discovery, discovery->schema->subject);
    return TRUE;
}

/* `list` has names between any of the `separators`. */
static gboolean take_named(Schema *schema, const char *list, const char *separators, GError **error)
{
    g_auto(GStrv) names = g_strsplit_set(list != NULL ? list : "", separators, 0);
    for (char **name = names; *name != NULL; name++) {
        if (!elsewhere_take(schema, g_strstrip(*name), error))
            return FALSE;
    }
    return TRUE;
}

/* All the text in which the request may name a table or a column. */
static char *naming_text(const TableRequest *request)
{
    const char *const parts[] = {request->table,   request->positive, request->value,
                                 request->include, request->exclude,  request->joins,
                                 request->key,     request->as_of,    request->class_column};
    GString *text = g_string_new(NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
        g_string_append_printf(text, "%s\n", parts[i] != NULL ? parts[i] : "");
    return g_string_free(text, FALSE);
}

gboolean discovery_read_schemas(Discovery *discovery, Db *db, GError **error)
{
    const TableRequest *request = discovery->request;
    g_autofree char *mentioned = naming_text(request);
    Schema *schema = discovery->schema = schema_read(db, mentioned, error);
    return schema != NULL && take_named(schema, request->include, ",", error) &&
           take_named(schema, request->joins, ",=\n", error) && elsewhere_follow(schema, error) &&
           take_named(schema, request->exclude, ",", error);
}

gboolean discovery_read_request(Discovery *discovery, GError **error)
{
    const TableRequest *request = discovery->request;
    Schema *schema = discovery->schema;
    const int position = schema_find(schema, request->table, error);
    if (position < 0)
        return FALSE;
    if (schema_member(schema, (guint)position)->location.schema != schema->db->schema) {
        fail(error, ERROR_INPUT, "--table names %s, which is in another schema", request->table);
        return error_advise(error, "name that schema with -D, and the table alone with --table");
    }
    schema->subject = (guint)position;
    schema->notes = discovery->notes;
    Member *subject = schema_member(schema, schema->subject);
    for (guint i = 0; i < schema->members->len; i++) {
        if (i != schema->subject && schema_member(schema, i)->is_view)
            discovery->absences[i].why = "a view (--include takes it)";
        else if (i != schema->subject && schema_member(schema, i)->is_empty)
            discovery->absences[i].why = "which has no rows";
    }
    return read_key(discovery, subject, error) &&
           read_list(discovery, request->include, TRUE, error) &&
           read_list(discovery, request->exclude, FALSE, error) && read_joins(discovery, error) &&
           read_as_of(discovery, subject, error);
}
