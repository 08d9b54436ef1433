#include "bias/meta.h"

#include "base/names.h"

/* A property that these limits leave unfound only makes the search try more. */
enum {
    KEY_SEARCH_COLUMNS = 10, /* the first of a line */
    NARROW_COLUMNS = 6,      /* in a wider line, a function has at most ... */
    WIDE_INPUTS = 2,         /* ... so many inputs */
    TRANSITIVITY_STEPS = 5000000,
};

/* The row's values in the columns of the bit mask, as one string, with two columns swapped. */
static char *row_key(const Survey *rows, guint row, guint64 mask, guint first, guint second)
{
    GString *key = g_string_new(NULL);
    for (guint i = 0; i < rows->arity; i++) {
        guint column = i == first ? second : i;
        column = i == second ? first : column;
        const char *value = survey_cell(rows, row, column);
        if (i >= 64 || (mask >> i & 1U))
            name_add_to_key(key, value);
    }
    return g_string_free(key, FALSE);
}

static GHashTable *key_set(const Survey *rows, guint64 mask)
{
    GHashTable *keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint row = 0; row < rows->n_rows; row++)
        g_hash_table_add(keys, row_key(rows, row, mask, 0, 0));
    return keys;
}

/* The paper's algorithm 3: no two rows agree on the inputs and differ elsewhere. */
static gboolean determines(const Survey *rows, guint64 inputs)
{
    g_autoptr(GHashTable) outputs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (guint row = 0; row < rows->n_rows; row++) {
        g_autofree char *input = row_key(rows, row, inputs, 0, 0);
        g_autofree char *whole = row_key(rows, row, G_MAXUINT64, 0, 0);
        const char *before = g_hash_table_lookup(outputs, input);
        if (before != NULL && !g_str_equal(before, whole))
            return FALSE;
        g_hash_table_insert(outputs, g_steal_pointer(&input), g_steal_pointer(&whole));
    }
    return TRUE;
}

void meta_functions(const Survey *rows, guint line, GArray *properties)
{
    const guint n_columns = MIN(rows->arity, KEY_SEARCH_COLUMNS);
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(guint));
    /* A set comes after all its subsets. */
    for (guint inputs = 1; inputs < 1U << n_columns && rows->n_rows > 0 && rows->arity <= 64;
         inputs++) {
        const guint size = (guint)__builtin_popcount(inputs);
        gboolean least =
            size < rows->arity &&
            size <= (rows->arity > NARROW_COLUMNS ? WIDE_INPUTS : PROPERTY_COLUMN_LIMIT);
        for (guint i = 0; least && i < found->len; i++)
            least = (inputs & g_array_index(found, guint, i)) != g_array_index(found, guint, i);
        if (!least || !determines(rows, inputs))
            continue;
        g_array_append_val(found, inputs);
        Property function = {.kind = PROPERTY_FUNCTION, .columns = {.line = line}};
        for (guint i = 0; i < n_columns; i++) {
            if (inputs >> i & 1U)
                function.columns.columns[function.columns.count++] = i;
        }
        g_array_append_val(properties, function);
    }
}

static gboolean has_pair(GHashTable *rows, const char *first, const char *second)
{
    g_autoptr(GString) key = g_string_new(NULL);
    name_add_to_key(key, first);
    name_add_to_key(key, second);
    return g_hash_table_contains(rows, key->str);
}

static gboolean is_reflexive(const Survey *rows, GHashTable *all)
{
    for (guint cell = 0; cell < rows->cells->len; cell++) {
        if (rows->cells->pdata[cell] == NULL ||
            !has_pair(all, rows->cells->pdata[cell], rows->cells->pdata[cell]))
            return FALSE;
    }
    return TRUE;
}

/* Whether there is a chain (a, b), (b, c), and each has its row (a, c). FALSE for a relation that
 * is too large to check. */
static gboolean is_transitive(const Survey *rows, GHashTable *all)
{
    gboolean confirmed = FALSE;
    guint64 steps = 0;
    for (guint a = 0; a < rows->n_rows; a++) {
        const char *from = survey_cell(rows, a, 0);
        const char *via = survey_cell(rows, a, 1);
        for (guint b = 0; from != NULL && via != NULL && from != via && b < rows->n_rows; b++) {
            const char *to = survey_cell(rows, b, 1);
            const gboolean chained = survey_cell(rows, b, 0) == via && to != via && to != NULL;
            if (++steps > TRANSITIVITY_STEPS || (chained && !has_pair(all, from, to)))
                return FALSE;
            confirmed |= chained;
        }
    }
    return confirmed;
}

/* The paper's algorithm 1, and what else the same pass shows. */
static void test_pair(const Survey *rows, GHashTable *all, GHashTable *false_rows, ColumnList pair,
                      GArray *properties)
{
    guint n_equal = 0;
    guint n_mirrored = 0;
    guint n_refuted = 0;
    for (guint row = 0; row < rows->n_rows; row++) {
        g_autofree char *mirror = row_key(rows, row, G_MAXUINT64, pair.columns[0], pair.columns[1]);
        if (survey_cell(rows, row, pair.columns[0]) == survey_cell(rows, row, pair.columns[1]))
            n_equal++;
        else if (g_hash_table_contains(all, mirror))
            n_mirrored++;
        else
            n_refuted += false_rows == NULL || g_hash_table_contains(false_rows, mirror);
    }
    const gboolean closed = false_rows == NULL && pair.line != TARGET_LINE && rows->n_rows > 0;
    const gboolean holds[N_PROPERTIES] = {
        [PROPERTY_SYMMETRIC] = n_mirrored > 0 && n_refuted == 0,
        [PROPERTY_ANTISYMMETRIC] = closed && n_mirrored == 0 && n_refuted > 0,
        [PROPERTY_REFLEXIVE] = closed && rows->arity == 2 && is_reflexive(rows, all),
        [PROPERTY_IRREFLEXIVE] = closed && n_equal == 0,
        [PROPERTY_TRANSITIVE] = closed && rows->arity == 2 && is_transitive(rows, all),
    };
    for (Property property = {.kind = PROPERTY_SYMMETRIC, .columns = pair};
         property.kind < N_PROPERTIES; property.kind++) {
        if (holds[property.kind])
            g_array_append_val(properties, property);
    }
}

void meta_pairs(const Survey *rows, const Survey *counter, const Relation *relation, guint line,
                GArray *properties)
{
    g_autoptr(GHashTable) all = key_set(rows, G_MAXUINT64);
    g_autoptr(GHashTable) false_rows = counter != NULL ? key_set(counter, G_MAXUINT64) : NULL;
    for (guint first = 0; first < MIN(rows->arity, KEY_SEARCH_COLUMNS); first++) {
        for (guint second = first + 1; second < MIN(rows->arity, KEY_SEARCH_COLUMNS); second++) {
            if (relation->columns[first].type_name != NULL &&
                relation->columns[first].type_name == relation->columns[second].type_name)
                test_pair(rows, all, false_rows, (ColumnList){line, 2, {first, second}},
                          properties);
        }
    }
}
