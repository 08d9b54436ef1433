/* Values that an application keeps under keys of its own: in JSON documents, and in the rows of a
 * key-value table. */
#include <jansson.h>
#include <string.h>

#include "db/capability.h"
#include "db/formula_sql.h"
#include "schema/naming.h"
#include "table/question/values/values.h"

enum {
    KEY_LIMIT = 30, /* of one column */
    JSON_DEPTH = 4,
    DOCUMENTS = 5000,
    DOCUMENT_CHARACTERS = 65536,
};

/* Adds the formula once for each common text, in place of its own. */
static void add_keys(const Discovery *discovery, Member *member, guint column, Formula formula,
                     GHashTable *tally)
{
    g_autoptr(GPtrArray) keys = tally_common(tally, SHARING_ROWS, G_MAXUINT);
    for (guint i = 0; i < MIN(keys->len, KEY_LIMIT); i++) {
        formula.text = keys->pdata[i];
        values_add(discovery, member, &formula);
    }
    g_autofree char *name =
        g_strconcat(member->relation->table, ".", member->relation->columns[column].name, NULL);
    if (keys->len > KEY_LIMIT)
        omissions_add(discovery->omissions, TRUE, name, "all but the %d commonest of its %u keys",
                      KEY_LIMIT, keys->len);
    if (keys->len < g_hash_table_size(tally))
        omissions_add(discovery->omissions, FALSE, name, "the keys that fewer than %d rows have",
                      SHARING_ROWS);
    if (keys->len > 0)
        values_supersede(discovery, member, column, "as a whole; it is read key by key");
}

static gboolean can_be_spelled(const char *key)
{
    return g_regex_match_simple("^[^\\x00-\\x1f]{1,100}\\z", key, 0, 0);
}

typedef struct {
    GHashTable *paths; /* a tally of those that lead to a scalar */
    gboolean has_more; /* some document holds what no path leads to */
} Paths;

static void add_paths(Paths *found, json_t *object, GString *path, guint depth)
{
    const gsize length = path->len;
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (object, key, value) {
        if (!can_be_spelled(key) || strpbrk(key, "\"\\") != NULL || json_is_array(value) ||
            (json_is_object(value) && depth == JSON_DEPTH)) {
            found->has_more = TRUE;
            continue;
        }
        const gboolean is_plain =
            !g_ascii_isdigit(*key) &&
            key[strspn(key, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_")] == '\0';
        g_string_append_printf(path, is_plain ? ".%s" : ".\"%s\"", key);
        if (json_is_object(value))
            add_paths(found, value, path, depth + 1);
        else if (!json_is_null(value))
            tally_add(found->paths, path->str, 1);
        g_string_truncate(path, length);
    }
}

static gboolean take_document(Row row, void *data, GError **error G_GNUC_UNUSED)
{
    json_t *document = json_loads(row.values[0], JSON_DECODE_INT_AS_REAL, NULL);
    g_autoptr(GString) path = g_string_new("$");
    if (json_is_object(document))
        add_paths(data, document, path, 1);
    else
        ((Paths *)data)->has_more = TRUE;
    json_decref(document);
    return TRUE;
}

static gboolean holds_objects(const Survey *survey, guint column)
{
    guint n_objects = 0;
    guint n_values = 0;
    for (guint row = 0; row < survey->n_rows; row++) {
        const char *cell = survey_cell(survey, row, column);
        n_values += cell != NULL && *cell != '\0';
        n_objects += cell != NULL && cell[strspn(cell, " \t\r\n")] == '{';
    }
    return 2 * n_objects > n_values;
}

/* The survey has only the start of each text, so the documents are read again. */
static gboolean add_json(const Discovery *discovery, Member *member, guint position, GError **error)
{
    Db *db = discovery->schema->db;
    const Relation *relation = member->relation;
    const Column *column = &relation->columns[position];
    if (!column->holds_json && !dialect_has(db->dialect, CAPABILITY_JSON_IN_TEXT)) {
        member->superseded[position] =
            "JSON in a text column, which this server cannot read safely";
        return TRUE;
    }
    g_autofree char *value = formula_sql(db->dialect, column, "hv_t");
    g_autofree char *query =
        sql_format(db->dialect, "SELECT SUBSTR(%s, 1, %u) FROM %T AS hv_t WHERE %s <> '' LIMIT %u",
                   value, DOCUMENT_CHARACTERS, relation->schema, relation->table, value, DOCUMENTS);
    g_autoptr(GHashTable) paths = tally_new();
    Paths found = {paths, FALSE};
    if (!db_stream(db, query, take_document, &found, error))
        return FALSE;
    add_keys(discovery, member, position, (Formula){FORMULA_JSON, {*column}, NULL}, paths);
    g_autofree char *name = g_strconcat(relation->table, ".", column->name, NULL);
    if (found.has_more)
        omissions_add(discovery->omissions, FALSE, name,
                      "its arrays, what is over %d keys deep, keys with quotes, and documents that "
                      "are broken or over %d characters long",
                      JSON_DEPTH, DOCUMENT_CHARACTERS);
    return TRUE;
}

/* The column that says what each row's value is of: the one with the fewest values, of those that
 * are named so. -1 if there is none. */
static int key_column(const Discovery *discovery, guint position, guint value)
{
    const Member *member = schema_member(discovery->schema, position);
    int best = -1;
    for (guint i = 0; i < member->survey->arity; i++) {
        const Column *column = &member->relation->columns[i];
        const guint distinct = survey_distinct(member->survey, i);
        if (i != value && (column->type == COLUMN_TEXT || column->type == COLUMN_INTEGER) &&
            distinct > 1 && 2 * distinct < member->survey->n_rows &&
            !naming_has_word(column->name, " value val ") &&
            naming_has_part(column->name, " key name attribute attr field property prop setting "
                                          "option param metric variable ") &&
            (best < 0 || distinct < survey_distinct(member->survey, (guint)best)))
            best = (int)i;
    }
    return best >= 0 && member->hidden[best] == NULL ? best : -1;
}

static void add_key_values(const Discovery *discovery, guint position, guint value)
{
    Member *member = schema_member(discovery->schema, position);
    const int key = key_column(discovery, position, value);
    if (key < 0)
        return;
    g_autoptr(GHashTable) keys = tally_new();
    g_autoptr(GPtrArray) all = survey_values(member->survey, (guint)key);
    for (guint i = 0; i < all->len; i++)
        tally_add(keys, all->pdata[i],
                  can_be_spelled(all->pdata[i])
                      ? survey_count(member->survey, (guint)key, all->pdata[i])
                      : 0);
    const Column *columns = member->relation->columns;
    add_keys(discovery, member, value,
             (Formula){FORMULA_VALUE_FOR, {columns[value], columns[key]}, NULL}, keys);
}

gboolean values_add_nested(const Discovery *discovery, guint member, GError **error)
{
    Member *own = schema_member(discovery->schema, member);
    for (guint i = 0; i < own->survey->arity; i++) {
        const Column *column = &own->relation->columns[i];
        const gboolean is_text = values_is_open_text(discovery, member, i);
        if (is_text && holds_objects(own->survey, i)) {
            if (!add_json(discovery, own, i, error))
                return FALSE;
        } else if (member != discovery->schema->subject && !column->holds_json &&
                   (is_text || (column_kind(column) == KIND_NUMBER && own->hidden[i] == NULL &&
                                !naming_is_id(column->name))) &&
                   naming_has_word(column->name, " value val ")) {
            add_key_values(discovery, member, i);
        }
        /* A rule cannot name a whole document, whatever --include says. */
        if (column->holds_json && own->superseded[i] == NULL)
            own->superseded[i] = "a document, of which rules see only the common keys";
    }
    return TRUE;
}
