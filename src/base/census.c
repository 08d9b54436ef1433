#include "base/census.h"

#include <string.h>

GHashTable *census_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

guint census_count(GHashTable *census, const char *text)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(census, text));
}

void census_add(GHashTable *census, const char *text, guint count)
{
    g_hash_table_insert(census, g_strdup(text),
                        GUINT_TO_POINTER(census_count(census, text) + count));
}

static int commoner_first(const void *first, const void *second, void *census)
{
    const char *a = *(const char *const *)first;
    const char *b = *(const char *const *)second;
    const int more = (int)census_count(census, b) - (int)census_count(census, a);
    return more != 0 ? more : strcmp(a, b);
}

GPtrArray *census_common(GHashTable *census, guint least, guint most)
{
    GPtrArray *common = g_ptr_array_new();
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, census);
    for (void *text = NULL, *count = NULL; g_hash_table_iter_next(&iterator, &text, &count);) {
        if (GPOINTER_TO_UINT(count) >= least && GPOINTER_TO_UINT(count) <= most)
            g_ptr_array_add(common, text);
    }
    g_ptr_array_sort_with_data(common, commoner_first, census);
    return common;
}
