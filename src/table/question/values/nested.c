/* Values that an application keeps under keys of its own: in JSON documents, and in the rows of a
 * key-value table. */
#include <jansson.h>
#include <string.h>

#include "base/census.h"
#include "db/capability.h"
#include "schema/naming.h"
#include "schema/roles.h"
#include "table/question/values/values.h"

enum {
    KEY_LIMIT = 30, /* of one column */
    JSON_DEPTH = 4,
    NAMED_KEYS = 5,
};

/* What a document may hold that no path leads to. */
typedef enum { UNREAD_ARRAY, UNREAD_DEEP, UNREAD_KEY, UNREAD_DOCUMENT, N_UNREAD } Unread;

/* The keys of one column. */
typedef struct {
    GHashTable *census;
    GHashTable *values; /* by key: the one value that it has had; NULL once it has had another */
    guint n_unread[N_UNREAD];
} Keys;

static Keys keys_new(void)
{
    return (Keys){
        census_new(), g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free), {0}};
}

static void keys_clear(Keys *keys)
{
    g_hash_table_unref(keys->census);
    g_hash_table_unref(keys->values);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Keys, keys_clear)

static void keys_add(const Keys *keys, const char *key, const char *value)
{
    const char *only = g_hash_table_lookup(keys->values, key);
    if (census_count(keys->census, key) == 0)
        g_hash_table_insert(keys->values, g_strdup(key), g_strdup(value));
    else if (only != NULL && g_strcmp0(only, value) != 0)
        g_hash_table_insert(keys->values, g_strdup(key), NULL);
    census_add(keys->census, key, 1);
}

/* Where there are too many, the keys that have one value or a personal one go last. */
static void put_dull_keys_last(const Member *member, Formula formula, const Keys *keys,
                               GPtrArray *common)
{
    for (guint i = 0, left = common->len > KEY_LIMIT ? common->len : 0; left > 0; left--) {
        formula.text = common->pdata[i];
        if (g_hash_table_lookup(keys->values, formula.text) != NULL ||
            roles_is_personal(member, &(Column){.formula = &formula}))
            g_ptr_array_add(common, g_ptr_array_steal_index(common, i));
        else
            i++;
    }
}

static void omit_surplus(const Discovery *discovery, const char *name, const GPtrArray *common)
{
    g_autoptr(GString) surplus = g_string_new(NULL);
    for (guint i = KEY_LIMIT; i < MIN(common->len, KEY_LIMIT + NAMED_KEYS); i++)
        g_string_append_printf(surplus, "%s'%s'", i > KEY_LIMIT ? ", " : "",
                               (const char *)common->pdata[i]);
    omissions_add(discovery->omissions, TRUE, name,
                  "all but %d of its %u keys, such as %s (a task file can name any)", KEY_LIMIT,
                  common->len, surplus->str);
}

/* Adds the formula once for each common key, in place of its own text. */
static void add_keys(const Discovery *discovery, Member *member, guint column, Formula formula,
                     const Keys *keys)
{
    g_autoptr(GPtrArray) common = census_common(keys->census, SHARING_ROWS, G_MAXUINT);
    put_dull_keys_last(member, formula, keys, common);
    for (guint i = 0; i < MIN(common->len, KEY_LIMIT); i++) {
        formula.text = common->pdata[i];
        values_add(discovery, member, &formula);
    }
    g_autofree char *name =
        g_strconcat(member->relation->table, ".", member->relation->columns[column].name, NULL);
    if (common->len > KEY_LIMIT)
        omit_surplus(discovery, name, common);
    if (common->len < g_hash_table_size(keys->census))
        omissions_add(discovery->omissions, FALSE, name, "the keys that fewer than %d rows have",
                      SHARING_ROWS);
    if (common->len > 0)
        values_supersede(discovery, member, column, "as a whole; it is read key by key");
}

static gboolean can_be_spelled(const char *key)
{
    return g_regex_match_simple("^[^\\x00-\\x1f]{1,100}\\z", key, 0, 0);
}

static void add_paths(Keys *found, json_t *object, GString *path, guint depth)
{
    const gsize length = path->len;
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (object, key, value) {
        const Unread unread = !can_be_spelled(key) || strpbrk(key, "\"\\") != NULL ? UNREAD_KEY
                              : json_is_array(value)                               ? UNREAD_ARRAY
                              : json_is_object(value) && depth == JSON_DEPTH       ? UNREAD_DEEP
                                                                                   : N_UNREAD;
        if (unread != N_UNREAD) {
            found->n_unread[unread]++;
            continue;
        }
        const gboolean is_plain =
            !g_ascii_isdigit(*key) &&
            key[strspn(key, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_")] == '\0';
        g_string_append_printf(path, is_plain ? ".%s" : ".\"%s\"", key);
        g_autofree char *scalar = json_is_object(value) || json_is_null(value)
                                      ? NULL
                                      : json_dumps(value, JSON_ENCODE_ANY);
        if (json_is_object(value))
            add_paths(found, value, path, depth + 1);
        else if (scalar != NULL)
            keys_add(found, path->str, scalar);
        g_string_truncate(path, length);
    }
}

static gboolean take_document(Row row, void *data, GError **error G_GNUC_UNUSED)
{
    if (row.values[0] == NULL || *row.values[0] == '\0')
        return TRUE;
    json_t *document = json_loads(row.values[0], JSON_DECODE_INT_AS_REAL, NULL);
    g_autoptr(GString) path = g_string_new("$");
    if (json_is_object(document))
        add_paths(data, document, path, 1);
    else
        ((Keys *)data)->n_unread[json_is_array(document) ? UNREAD_ARRAY : UNREAD_DOCUMENT]++;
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

/* What only a few documents have could not make a rule anyway. */
static void omit_unread(Omissions *omissions, const char *name, const guint counts[N_UNREAD])
{
    if (counts[UNREAD_ARRAY] > 0)
        omissions_add(omissions, counts[UNREAD_ARRAY] >= SHARING_ROWS, name,
                      "what its arrays hold");
    if (counts[UNREAD_DEEP] > 0)
        omissions_add(omissions, counts[UNREAD_DEEP] >= SHARING_ROWS, name,
                      "what is over %d keys deep (a task file can name any path)", JSON_DEPTH);
    if (counts[UNREAD_KEY] > 0)
        omissions_add(omissions, counts[UNREAD_KEY] >= SHARING_ROWS, name,
                      "its keys that are very long, or have a double quote, a backslash or a "
                      "control character");
    if (counts[UNREAD_DOCUMENT] > 0)
        omissions_add(omissions, counts[UNREAD_DOCUMENT] >= SHARING_ROWS, name,
                      "the keys of the documents that are broken or over %d characters long",
                      SURVEY_LONG_TEXT);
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
    g_autofree char *rows = sql_format(db->dialect, "%T", relation->schema, relation->table);
    g_auto(Keys) found = keys_new();
    if (!survey_stream(db, &(SurveySource){rows, column, 1}, member_spreading_key(member),
                       take_document, &found, error))
        return FALSE;
    add_keys(discovery, member, position, (Formula){FORMULA_JSON, {*column}, NULL}, &found);
    g_autofree char *name = g_strconcat(relation->table, ".", column->name, NULL);
    omit_unread(discovery->omissions, name, found.n_unread);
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
    g_auto(Keys) keys = keys_new();
    for (guint row = 0; row < member->survey->n_rows; row++) {
        const char *name = survey_cell(member->survey, row, (guint)key);
        const char *held = survey_cell(member->survey, row, value);
        if (name != NULL && can_be_spelled(name))
            keys_add(&keys, name, held != NULL ? held : "");
        else if (name != NULL) /* so that it is reported among the keys that are left out */
            census_add(keys.census, name, 0);
    }
    const Column *columns = member->relation->columns;
    add_keys(discovery, member, value,
             (Formula){FORMULA_VALUE_FOR, {columns[value], columns[key]}, NULL}, &keys);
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
