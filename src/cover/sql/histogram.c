#include "cover/sql/histogram.h"

#include "db/capability.h"
#include "db/types.h"

enum { FILTER_LIMIT = 100 }; /* bins; for more, counting them all is cheaper than naming them */

struct Histogram {
    const Shape *shape;
    Codebook *book;
    GHashTable *entries; /* a set of Entry */
    guint64 n_positives; /* summed over the bins */
};

typedef struct {
    Counts counts;
    char *values[SLOT_LIMIT + 1]; /* ends in NULL */
} Entry;

typedef struct {
    Histogram *histogram;
    gboolean positives;
} Receiver;

static guint entry_hash(const void *data)
{
    guint hash = 0;
    for (char *const *value = ((const Entry *)data)->values; *value != NULL; value++)
        hash = hash * 31 + g_str_hash(*value);
    return hash;
}

static gboolean entry_equal(const void *a, const void *b)
{
    return g_strv_equal((const char *const *)((const Entry *)a)->values,
                        (const char *const *)((const Entry *)b)->values);
}

static void entry_clear(Entry *entry)
{
    for (char **value = entry->values; *value != NULL; value++)
        g_clear_pointer(value, g_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Entry, entry_clear)

static void entry_free(void *entry)
{
    entry_clear(entry);
    g_free(entry);
}

Histogram *histogram_new(const Shape *shape, Codebook *book)
{
    Histogram *histogram = g_new0(Histogram, 1);
    histogram->shape = shape;
    histogram->book = book;
    histogram->entries = g_hash_table_new_full(entry_hash, entry_equal, entry_free, NULL);
    return histogram;
}

void histogram_free(Histogram *histogram)
{
    if (histogram != NULL)
        g_hash_table_unref(histogram->entries);
    g_free(histogram);
}

/* Whether each bin stands alone, so that one with too few positives need not be counted further. */
static gboolean is_selective(const Shape *shape)
{
    return shape->kind == SHAPE_EQUAL && shape->min_positives > 0;
}

/* A row is a count, then the key of each slot. */
static gboolean take_row(Row row, void *data, GError **error)
{
    const Receiver *receiver = data;
    Histogram *histogram = receiver->histogram;
    const Shape *shape = histogram->shape;
    if (shape_is_computed(shape) && row.values[1] == NULL)
        return TRUE;
    g_auto(Entry) probe = {{0, 0}, {NULL}};
    for (guint i = 0; i < shape->n_slots && row.values[i + 1] != NULL; i++) {
        g_autofree char *key =
            codebook_canonical(histogram->book, shape->columns[i], row.values[i + 1], error);
        if (key == NULL)
            return FALSE;
        probe.values[i] = codebook_constant_for_key(histogram->book, shape->columns[i], key);
        if (probe.values[i] == NULL)
            return TRUE;
    }
    Entry *entry = g_hash_table_lookup(histogram->entries, &probe);
    if (entry == NULL && !receiver->positives && is_selective(shape))
        return TRUE;
    if (entry == NULL) {
        entry = g_memdup2(&probe, sizeof probe);
        probe.values[0] = NULL;
        g_hash_table_add(histogram->entries, entry);
    }
    const guint count = (guint)g_ascii_strtoull(row.values[0], NULL, 10);
    *(receiver->positives ? &entry->counts.positives : &entry->counts.negatives) += count;
    histogram->n_positives += receiver->positives ? count : 0;
    return TRUE;
}

/* The expression that puts an example into its bin, as cover/pack.h defines it. */
static char *bin_expression(Dialect dialect, const Shape *shape, guint slot, const char *value)
{
    if (shape->kind == SHAPE_EQUAL)
        return g_strdup(value);
    if (shape->kind != SHAPE_UNEQUAL)
        return sql_format(dialect, shape->kind == SHAPE_BELOW ? "MIN(%s)" : "MAX(%s)", value);
    g_autofree char *key = type_read_key(dialect, shape->columns[slot], value);
    return sql_format(dialect, "CASE WHEN COUNT(DISTINCT %s) = 1 THEN MIN(%s) END", value, key);
}

static char *histogram_query(Dialect dialect, const Shape *shape, Select *select, guint min_count)
{
    if (shape->n_slots == 0)
        return select_text(select, "COUNT(DISTINCT hv_e.id)");
    g_auto(Sql) inner = sql_new(dialect);
    g_auto(Sql) keys = sql_new(dialect);
    g_auto(Sql) groups = sql_new(dialect);
    sql_add(&inner, shape->kind == SHAPE_EQUAL ? "DISTINCT hv_e.id" : "hv_e.id");
    for (guint i = 0; i < shape->n_slots; i++) {
        const char *value = select_value(select, shape->slots[i]);
        /* That would compute it twice; take_row() drops its NULLs instead. */
        if (!shape_is_computed(shape))
            select_where(select, "%s IS NOT NULL", value);
        g_autofree char *bin = bin_expression(dialect, shape, i, value);
        g_autofree char *name = g_strdup_printf("s%u", i);
        g_autofree char *key = type_read_key(dialect, shape->columns[i], name);
        sql_add(&inner, ", %s AS %s", bin, name);
        sql_add(&keys, ", %s", shape->kind == SHAPE_UNEQUAL ? name : key);
        sql_item(&groups, ", ", "%s", name);
    }
    g_autofree char *rows = select_text(select, inner.text->str);
    return sql_format(dialect,
                      "SELECT COUNT(*)%s FROM (%s%s) AS hv_x GROUP BY %s HAVING COUNT(*) >= %u%s",
                      keys.text->str, rows, shape->kind == SHAPE_EQUAL ? "" : " GROUP BY hv_e.id",
                      groups.text->str, min_count,
                      dialect_has(dialect, CAPABILITY_UNSORTED_GROUPS) ? "" : " ORDER BY NULL");
}

gboolean histogram_count_positives(Histogram *histogram, Db *db, Select *select, gboolean whole,
                                   GError **error)
{
    const Shape *shape = histogram->shape;
    Receiver receiver = {histogram, TRUE};
    g_autofree char *query = histogram_query(
        db->dialect, shape, select, whole && is_selective(shape) ? shape->min_positives : 1);
    return db_stream(db, query, take_row, &receiver, error);
}

/* Keeps each slot to the values that the bins have. */
static void restrict_to_bins(const Histogram *histogram, Dialect dialect, Select *select)
{
    const Shape *shape = histogram->shape;
    for (guint i = 0; i < shape->n_slots; i++) {
        g_auto(Sql) list = sql_new(dialect);
        g_autoptr(GHashTable) listed = g_hash_table_new(g_str_hash, g_str_equal);
        g_autoptr(GList) entries = g_hash_table_get_keys(histogram->entries);
        for (const GList *link = entries; link != NULL; link = link->next) {
            char *value = ((Entry *)link->data)->values[i];
            g_autofree char *constant = type_constant(dialect, shape->columns[i], value);
            if (g_hash_table_add(listed, value))
                sql_item(&list, ", ", "%s", constant);
        }
        select_where(select, "%s IN (%s)", select_value(select, shape->slots[i]), list.text->str);
    }
}

gboolean histogram_count_negatives(Histogram *histogram, Db *db, Select *select, GError **error)
{
    if (is_selective(histogram->shape) && g_hash_table_size(histogram->entries) <= FILTER_LIMIT)
        restrict_to_bins(histogram, db->dialect, select);
    Receiver receiver = {histogram, FALSE};
    g_autofree char *query = histogram_query(db->dialect, histogram->shape, select, 1);
    return db_stream(db, query, take_row, &receiver, error);
}

gboolean histogram_is_promising(const Histogram *histogram)
{
    return histogram->n_positives >= histogram->shape->min_positives;
}

gboolean histogram_reuse_negatives(Histogram *histogram, const Histogram *earlier)
{
    if (!is_selective(histogram->shape))
        return FALSE;
    g_autoptr(GList) entries = g_hash_table_get_keys(histogram->entries);
    for (const GList *link = entries; link != NULL; link = link->next) {
        if (!g_hash_table_contains(earlier->entries, link->data))
            return FALSE;
    }
    for (const GList *link = entries; link != NULL; link = link->next) {
        const Entry *known = g_hash_table_lookup(earlier->entries, link->data);
        ((Entry *)link->data)->counts.negatives = known->counts.negatives;
    }
    return TRUE;
}

static int compare_bins(const void *a, const void *b, void *column)
{
    return column_compare(column, ((const Bin *)a)->values[0], ((const Bin *)b)->values[0]);
}

void histogram_bins(const Histogram *histogram, GArray *bins)
{
    const Shape *shape = histogram->shape;
    g_autoptr(GList) entries = g_hash_table_get_keys(histogram->entries);
    for (const GList *link = entries; link != NULL; link = link->next) {
        const Entry *entry = link->data;
        const Bin bin = {
            .values = entry->values[0] != NULL ? (const char *const *)entry->values : NULL,
            .number = shape_is_computed(shape) ? g_ascii_strtod(entry->values[0], NULL) : 0,
            .counts = entry->counts};
        if (bin.counts.positives + bin.counts.negatives > 0)
            g_array_append_val(bins, bin);
    }
    if (shape->kind >= SHAPE_AT_LEAST)
        g_array_sort_with_data(bins, compare_bins, (void *)shape->columns[0]);
}
