#include "schema/reference.h"

#include <string.h>

enum {
    SHORTEST_ABBREVIATION = 3,
    SHORTEST_RUN_ON = 4, /* shorter names end other words by chance */
    LONGEST_COLUMN_PREFIX = 3,
};

static void table_names_clear(void *data)
{
    TableNames *table = data;
    naming_clear(&table->name);
    for (guint i = 0; i < table->arity; i++)
        naming_clear(&table->columns[i]);
    g_free(table->columns);
}

/* The length of a tag such as "o_" with which every column's name begins, or 0. */
static gsize column_prefix(const Relation *relation)
{
    if (relation->arity < 3)
        return 0;
    const char *first = relation->columns[0].name;
    const gsize length = strcspn(first, "_") + 1;
    for (guint i = 0; i < relation->arity; i++) {
        if (strncmp(relation->columns[i].name, first, length) != 0)
            return 0;
    }
    return length <= LONGEST_COLUMN_PREFIX && !naming_has_word(first, " id fk ") ? length : 0;
}

static TableNames read_table(const Member *member)
{
    const Relation *relation = member->relation;
    const TableNames table = {.schema = member->location.schema,
                              .name = naming_read_table(member->location.table),
                              .columns = g_new0(Name, relation->arity),
                              .arity = relation->arity};
    const gsize skipped = column_prefix(relation);
    for (guint i = 0; i < relation->arity; i++)
        table.columns[i] = naming_read_column(relation->columns[i].name + skipped);
    return table;
}

static char *first_words(const Name *name, guint count)
{
    return g_strndup(name->stem, name->starts[count]);
}

/* A prefix is the first words of most of a schema's tables, unless they are the whole name of one.
 */
static void find_prefixes(const GPtrArray *tables)
{
    g_autoptr(GHashTable) stems = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) counts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < tables->len; i++) {
        const Name *name = &((const TableNames *)tables->pdata[i])->name;
        g_hash_table_add(stems, name->stem);
        for (guint n = 1; n < name->n_words; n++) {
            char *start = first_words(name, n);
            const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, start));
            g_hash_table_insert(counts, start, GUINT_TO_POINTER(count + 1));
        }
    }
    for (guint i = 0; i < tables->len; i++) {
        TableNames *table = tables->pdata[i];
        for (guint n = 1; n < table->name.n_words; n++) {
            g_autofree char *start = first_words(&table->name, n);
            const guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, start));
            if (g_hash_table_contains(stems, start))
                table->n_owner = n;
            else if (table->n_owner == 0 && count > 1 && 2 * count > tables->len)
                table->n_prefix = n;
        }
    }
}

static void find_prefixes_by_schema(GArray *tables)
{
    g_autoptr(GHashTable) groups =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    for (guint i = 0; i < tables->len; i++) {
        TableNames *table = &g_array_index(tables, TableNames, i);
        if (!g_hash_table_contains(groups, table->schema))
            g_hash_table_insert(groups, (char *)table->schema, g_ptr_array_new());
        g_ptr_array_add(g_hash_table_lookup(groups, table->schema), table);
    }
    g_autoptr(GList) all = g_hash_table_get_values(groups);
    for (const GList *group = all; group != NULL; group = group->next)
        find_prefixes(group->data);
}

static gboolean is_of_people(const TableNames *table)
{
    static const char *const people[] = {"user", "employee", "staff", "person", "member"};
    for (gsize i = 0; i < G_N_ELEMENTS(people); i++) {
        if (strcmp(reference_thing(table), people[i]) == 0)
            return TRUE;
    }
    return table->n_owner == 0 && table->name.n_words == table->n_prefix + 2 &&
           naming_ends_with(&table->name, "user");
}

GArray *reference_read_names(const Schema *schema)
{
    GArray *tables = g_array_new(FALSE, FALSE, sizeof(TableNames));
    g_array_set_clear_func(tables, table_names_clear);
    for (guint i = 0; i < schema->members->len; i++) {
        const TableNames table = read_table(schema_member(schema, i));
        g_array_append_val(tables, table);
    }
    for (guint i = 0; i < schema->neighbours->len; i++) {
        const Location location = g_array_index(schema->neighbours, Location, i);
        const TableNames table = {.schema = location.schema,
                                  .name = naming_read_table(location.table)};
        g_array_append_val(tables, table);
    }
    find_prefixes_by_schema(tables);
    for (guint i = 0; i < tables->len; i++) {
        TableNames *table = &g_array_index(tables, TableNames, i);
        table->of_people = is_of_people(table);
    }
    return tables;
}

gboolean reference_may_use(const Column *column)
{
    return column->type == COLUMN_INTEGER || column->type == COLUMN_TEXT ||
           column->type == COLUMN_BINARY || column->type == COLUMN_TIME ||
           (column->type == COLUMN_DECIMAL && column->scale == 0);
}

/* Whether `thing` is the column's stem, or that and its mark, as for a table of postal codes. */
static gboolean is_called(const Name *column, const char *thing)
{
    return *thing == *column->stem && strncmp(thing, column->stem, column->length) == 0 &&
           (thing[column->length] == '\0' || g_strcmp0(thing + column->length, column->mark) == 0);
}

static gboolean ends_in(const char *text, const char *end)
{
    const gsize length = strlen(text);
    const gsize end_length = strlen(end);
    return end_length >= SHORTEST_RUN_ON && length > end_length &&
           strcmp(text + length - end_length, end) == 0;
}

static gboolean starts_with_words(const Name *name, const char *stem)
{
    for (guint n = 1; *stem == *name->stem && n < name->n_words; n++) {
        if (strncmp(name->stem, stem, name->starts[n]) == 0 && stem[name->starts[n]] == '\0')
            return TRUE;
    }
    return FALSE;
}

/* Whether `brief` is how `word` begins, or its first letter and some of its later consonants. */
static gboolean abbreviates(const char *brief, const char *word)
{
    if (*brief != *word || strlen(brief) < SHORTEST_ABBREVIATION)
        return FALSE;
    for (; *brief != '\0' && *brief == *word; brief++)
        word++;
    for (; *brief != '\0'; brief++, word++) {
        if (strchr("aeiou", *brief) != NULL || (word = strchr(word, *brief)) == NULL)
            return FALSE;
    }
    return TRUE;
}

/* The column is called as the table is, or as the table's last words are. */
static Reference by_last_words(const TableNames *child, const Name *column,
                               const TableNames *parent)
{
    const Name *table = &parent->name;
    for (guint n = 0; n < table->n_words; n++) {
        if (!is_called(column, table->stem + table->starts[n]))
            continue;
        if (n <= parent->n_prefix)
            return REFERENCE_TABLE;
        if (n <= naming_shared_words(&child->name, table))
            return REFERENCE_FAMILY;
        return parent->n_owner > 0 ? REFERENCE_OTHERS_TAIL : REFERENCE_TAIL;
    }
    return REFERENCE_NONE;
}

/* The column's name holds the table's, and a role. */
static Reference by_role(const Name *column, const TableNames *parent)
{
    const char *thing = reference_thing(parent);
    if (naming_ends_with(column, thing))
        return REFERENCE_ROLE;
    if (column->mark_leads && starts_with_words(column, thing))
        return column->names_person && parent->of_people ? REFERENCE_ROLE : REFERENCE_HEAD;
    return REFERENCE_NONE;
}

/* Whether each of the column's several words is how the table's word in that place begins. */
static gboolean shortens_each_word(const Name *column, const TableNames *parent)
{
    const Name *table = &parent->name;
    gboolean shortens = column->n_words > 1 && table->n_words == parent->n_prefix + column->n_words;
    for (guint i = 0; shortens && i < column->n_words; i++) {
        const gsize length = column->starts[i + 1] - column->starts[i];
        shortens = length >= SHORTEST_ABBREVIATION &&
                   strncmp(column->stem + column->starts[i],
                           table->stem + table->starts[parent->n_prefix + i], length) == 0;
    }
    return shortens;
}

/* One name is in the other, though not as whole words. */
static Reference by_letters(const TableNames *child, const Name *column, const TableNames *parent)
{
    const char *thing = reference_thing(parent);
    if (ends_in(thing, column->stem) || ends_in(column->stem, thing))
        return REFERENCE_TAIL;
    if (shortens_each_word(column, parent))
        return REFERENCE_ABBREVIATION;
    const Name *table = &parent->name;
    const char *last = table->stem + table->starts[table->n_words - 1];
    if (column->n_words > 1 && naming_ends_with(column, last))
        return parent->n_owner > naming_shared_words(&child->name, table) ? REFERENCE_OTHERS_TAIL
                                                                          : REFERENCE_ABBREVIATION;
    return table->n_words == parent->n_prefix + 1 && column->n_words == 1 &&
                   (abbreviates(column->stem, thing) || abbreviates(thing, column->stem))
               ? REFERENCE_ABBREVIATION
               : REFERENCE_NONE;
}

Reference reference_to_table(const TableNames *child, const Name *column, const TableNames *parent)
{
    if (column->length == 0 || column->is_quantity || parent->name.length == 0)
        return REFERENCE_NONE;
    const Reference called = by_last_words(child, column, parent);
    /* In atom1_id the number is a role, but not beside a table called atom1. */
    const gboolean has_its_number =
        *column->digits != '\0' && column->digits == parent->name.number;
    if (called != REFERENCE_NONE)
        return column->has_role && !has_its_number ? MIN(called, REFERENCE_ROLE) : called;
    if (child == parent && column->names_superior)
        return REFERENCE_SUPERIOR;
    const Reference role = by_role(column, parent);
    if (role != REFERENCE_NONE)
        return role;
    if (column->names_person && parent->of_people)
        return REFERENCE_PERSON;
    return column->mark != NULL ? by_letters(child, column, parent) : REFERENCE_NONE;
}

Reference reference_to_key(const Name *column, const Name *key)
{
    if (key->length == 0 || (column->mark == NULL) != (key->mark == NULL))
        return REFERENCE_NONE;
    if (column->length == key->length && strcmp(column->stem, key->stem) == 0)
        return column->has_role && !key->has_role ? REFERENCE_ROLE : REFERENCE_KEY;
    return column->mark != NULL && naming_ends_with(column, key->stem) ? REFERENCE_ROLE
                                                                       : REFERENCE_NONE;
}

int reference_type_beside(const TableNames *table, const Name *column)
{
    for (guint i = 0; g_strcmp0(column->mark, "id") == 0 && i < table->arity; i++) {
        const Name *other = &table->columns[i];
        if (column->length > 0 && other->mark == NULL &&
            g_str_has_prefix(other->stem, column->stem) &&
            naming_has_word(other->stem + column->length, " type class model kind table "))
            return (int)i;
    }
    return -1;
}
