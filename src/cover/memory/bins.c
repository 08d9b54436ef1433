#include "cover/memory/bins.h"

#include <string.h>

enum { FIRST_CAPACITY = 16, PLACES_PER_BIN = 2, VALUE_BYTES = 48 };

void bins_init(Bins *bins, const Pack *pack, Codebook *book)
{
    *bins = (Bins){.pack = pack,
                   .book = book,
                   .keys = g_array_new(FALSE, FALSE, sizeof(guint32)),
                   .values = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev),
                   .by_shape = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
                   .n_sorted = g_new0(guint, pack->shapes->len)};
    for (guint i = 0; i < pack->shapes->len; i++)
        g_ptr_array_add(bins->by_shape, g_array_new(FALSE, FALSE, sizeof(guint32)));
}

void bins_clear(Bins *bins)
{
    g_free(bins->states);
    g_array_unref(bins->keys);
    g_free(bins->table);
    g_ptr_array_unref(bins->values);
    g_ptr_array_unref(bins->by_shape);
    g_free(bins->n_sorted);
}

guint64 bins_bytes(const Bins *bins)
{
    return bins->capacity *
               (sizeof(BinState) + (PLACES_PER_BIN + 1) * sizeof(guint32) + sizeof(char *)) +
           bins->keys->len * sizeof(guint32) + bins->value_bytes +
           (guint64)bins->by_shape->len * VALUE_BYTES;
}

static const guint32 *key_of(const Bins *bins, guint32 bin)
{
    return &g_array_index(bins->keys, guint32, bins->states[bin].key);
}

/* A key has a code for each slot, or the two halves of a computed number. */
static guint key_words(const Bins *bins, guint shape)
{
    return shape_is_computed(pack_shape(bins->pack, shape))
               ? 2
               : pack_shape(bins->pack, shape)->n_slots;
}

static double number_of(const Bins *bins, guint32 bin)
{
    double number = 0;
    memcpy(&number, key_of(bins, bin) + 1, sizeof number);
    return number;
}

/* The place in the table that holds the bin, or the empty one where it belongs. */
static guint32 *probe(const Bins *bins, guint shape, const Code *codes)
{
    const guint n_slots = key_words(bins, shape);
    guint32 hash = coded_mix(0, shape);
    for (guint i = 0; i < n_slots; i++)
        hash = coded_mix(hash, codes[i]);
    const guint32 mask = PLACES_PER_BIN * bins->capacity - 1;
    for (guint32 *place = NULL; TRUE; hash++) {
        place = &bins->table[hash & mask];
        if (*place == 0)
            return place;
        const guint32 *key = key_of(bins, *place - 1);
        guint same = 0;
        while (key[0] == shape && same < n_slots && key[same + 1] == codes[same])
            same++;
        if (key[0] == shape && same == n_slots)
            return place;
    }
}

static void grow(Bins *bins)
{
    bins->capacity = MAX(2 * bins->capacity, FIRST_CAPACITY);
    bins->states = g_renew(BinState, bins->states, bins->capacity);
    g_ptr_array_set_size(bins->values, (int)bins->capacity);
    g_free(bins->table);
    bins->table = g_new0(guint32, (gsize)PLACES_PER_BIN * bins->capacity);
    for (guint32 bin = 0; bin < bins->n_bins; bin++)
        *probe(bins, key_of(bins, bin)[0], key_of(bins, bin) + 1) = bin + 1;
}

guint32 bins_find(Bins *bins, guint shape, const Code *codes)
{
    if (bins->n_bins == bins->capacity)
        grow(bins);
    guint32 *place = probe(bins, shape, codes);
    if (*place == 0) {
        const guint32 bin = bins->n_bins++;
        bins->states[bin] = (BinState){.key = bins->keys->len};
        g_array_append_val(bins->keys, shape);
        g_array_append_vals(bins->keys, codes, key_words(bins, shape));
        g_array_append_val((GArray *)bins->by_shape->pdata[shape], bin);
        *place = bin + 1;
    }
    return *place - 1;
}

typedef struct {
    const Bins *bins;
    const Dictionary *dictionary;
} Sorting;

static int compare_bins(const void *a, const void *b, void *data)
{
    const Sorting *sorting = data;
    return dictionary_order(sorting->dictionary, key_of(sorting->bins, *(const guint32 *)a)[1],
                            key_of(sorting->bins, *(const guint32 *)b)[1]);
}

static int compare_computed_bins(const void *a, const void *b, void *data)
{
    const Sorting *sorting = data;
    const double first = number_of(sorting->bins, *(const guint32 *)a);
    const double second = number_of(sorting->bins, *(const guint32 *)b);
    return (first > second) - (first < second);
}

static const char *const *values_of(Bins *bins, const Shape *shape, guint32 bin)
{
    const Code *codes = key_of(bins, bin) + 1;
    if (bins->values->pdata[bin] == NULL && shape->n_slots > 0 && codes[0] != CODE_ABSENT) {
        char **values = g_new0(char *, shape->n_slots + 1);
        for (guint i = 0; i < shape->n_slots; i++)
            values[i] = codebook_constant(bins->book, shape->columns[i], codes[i]);
        bins->values->pdata[bin] = values;
        bins->value_bytes += (guint64)(shape->n_slots + 1) * VALUE_BYTES;
    }
    return bins->values->pdata[bin];
}

void bins_report(Bins *bins, guint shape_number)
{
    Shape *shape = pack_shape(bins->pack, shape_number);
    GArray *members = bins->by_shape->pdata[shape_number];
    if (!shape->skip && shape_is_threshold(shape) && bins->n_sorted[shape_number] < members->len) {
        Sorting sorting = {bins, codebook_dictionary(bins->book, shape->columns[0])};
        g_array_sort_with_data(
            members, shape_is_computed(shape) ? compare_computed_bins : compare_bins, &sorting);
        bins->n_sorted[shape_number] = members->len;
    }
    const guint needed = shape->kind == SHAPE_EQUAL ? shape->min_positives : 0;
    const gboolean computed = shape_is_computed(shape);
    Bin *bin = &g_array_index(g_array_set_size(shape->bins, members->len + 1), Bin, 0);
    for (guint i = 0; i < members->len; i++) {
        const guint32 number = g_array_index(members, guint32, i);
        guint32 *counts = bins->states[number].counts;
        if (!shape->skip && counts[TRUE] >= needed && counts[TRUE] + counts[FALSE] > 0)
            *bin++ = (Bin){.values = computed ? NULL : values_of(bins, shape, number),
                           .number = computed ? number_of(bins, number) : 0,
                           .counts = {counts[TRUE], counts[FALSE]}};
        counts[TRUE] = counts[FALSE] = 0;
    }
    g_array_set_size(shape->bins, (guint)(bin - &g_array_index(shape->bins, Bin, 0)));
    shape_accumulate(shape);
}
