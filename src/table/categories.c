#include "table/categories.h"

#include "base/formula.h"

enum {
    OWN_CATEGORIES = BIN_LIMIT - 3,
    RELATED_CATEGORIES = 100,
    FEW_DERIVED = 12,
    COUNTED_CELLS =
        20000000, /* a long path's rows, times the values of one category that are counted */
    FEWEST_CATEGORIES = 16,
    SHARING_ROWS = 20, /* that a value needs, among over RELATED_CATEGORIES values */
};

static int compare_codes(const void *first, const void *second)
{
    return (((const ValueCount *)first)->code > ((const ValueCount *)second)->code) -
           (((const ValueCount *)first)->code < ((const ValueCount *)second)->code);
}

static int commonest_first(const void *first, const void *second, void *dictionary)
{
    const ValueCount *a = first;
    const ValueCount *b = second;
    if (a->rows != b->rows)
        return a->rows < b->rows ? 1 : -1;
    return dictionary_hash(dictionary, a->code) < dictionary_hash(dictionary, b->code) ? -1 : 1;
}

static gboolean choose(const CategorySearch *search, const Path *path, Field *field, guint limit,
                       GError **error)
{
    g_autoptr(GArray) counts = g_array_new(FALSE, FALSE, sizeof(ValueCount));
    if (!search->engine->count_values(search->state, path, field, counts, error))
        return FALSE;
    g_array_sort(counts, compare_codes);
    guint n_values = 0;
    for (guint i = 0; i < counts->len; i++) {
        const ValueCount count = g_array_index(counts, ValueCount, i);
        if (n_values > 0 && g_array_index(counts, ValueCount, n_values - 1).code == count.code)
            g_array_index(counts, ValueCount, n_values - 1).rows += count.rows;
        else
            g_array_index(counts, ValueCount, n_values++) = count;
    }
    g_array_sort_with_data(g_array_set_size(counts, n_values), commonest_first,
                           codebook_dictionary(search->book, field_column(path, field)));
    g_clear_pointer(&field->categories, g_array_unref);
    field->categories = g_array_new(FALSE, FALSE, sizeof(Code));
    /* A rare value from inside a text, such as a family's domain, may point at a person. */
    const Column *column = field_column(path, field);
    const guint few = formula_is_part(column)   ? 0
                      : column->formula != NULL ? FEW_DERIVED
                                                : RELATED_CATEGORIES;
    const gboolean names_rare_values = n_values <= few;
    for (guint i = 0; i < MIN(n_values, limit); i++) {
        const ValueCount count = g_array_index(counts, ValueCount, i);
        if (names_rare_values || count.rows >= SHARING_ROWS)
            g_array_append_val(field->categories, count.code);
    }
    g_autofree char *name = n_values > field->categories->len ? path_name(path, field) : NULL;
    if (name != NULL)
        omissions_add(search->omissions, FALSE, name,
                      "of its %u values only the %u commonest are tested", n_values,
                      field->categories->len);
    return TRUE;
}

gboolean categories_choose(const CategorySearch *search, const Path *path, guint64 n_rows,
                           GError **error)
{
    const guint limit = path->parent == NULL ? OWN_CATEGORIES
                                             : (guint)CLAMP(COUNTED_CELLS / n_rows,
                                                            FEWEST_CATEGORIES, RELATED_CATEGORIES);
    for (guint i = 0; i < path->fields->len; i++) {
        if (path_field(path, i)->kind == FIELD_CATEGORY &&
            !choose(search, path, path_field(path, i), limit, error))
            return FALSE;
    }
    return TRUE;
}
