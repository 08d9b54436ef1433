#include "table/engines/proxies.h"

/* Lists the columns of the example's own row on which the path's rows and fields depend. */
static guint find_deciding(const Path *path, guint columns[ARITY_LIMIT])
{
    gboolean decides[ARITY_LIMIT] = {FALSE};
    for (guint position = 1; position < path->n_hops; position++) {
        const Hop *hop = &path->hops[position];
        for (guint i = 0; i < hop->n_links; i++)
            decides[hop->links[i].from_column] |= hop->links[i].from == 0;
        decides[hop->before] |= hop->dated >= 0;
    }
    for (guint i = 0; i < path->fields->len; i++)
        decides[path_field(path, i)->other] |= path_field(path, i)->kind == FIELD_DAYS;
    guint count = 0;
    for (guint column = 0; column < ARITY_LIMIT; column++) {
        if (decides[column])
            columns[count++] = column;
    }
    return count;
}

Proxies proxies_find(const Path *path, const CodedTable *table, const guint32 *rows,
                     guint n_examples)
{
    if (!path->shared)
        return (Proxies){NULL, NULL};
    guint columns[ARITY_LIMIT];
    const guint n_columns = find_deciding(path, columns);
    const Proxies proxies = {g_new0(guint32, n_examples + 1), g_new0(guint32, n_examples + 1)};
    g_autoptr(GHashTable) firsts =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    for (guint example = 0; example < n_examples; example++) {
        Code codes[ARITY_LIMIT];
        const guint count = rows[example] != NO_ROW ? n_columns : 0;
        for (guint i = 0; i < count; i++)
            codes[i] = coded_row(table, rows[example])[columns[i]];
        g_autoptr(GBytes) key = g_bytes_new(codes, count * sizeof *codes);
        const guint32 *first = g_hash_table_lookup(firsts, key);
        proxies.of[example] = first != NULL ? *first : example;
        if (first == NULL)
            g_hash_table_insert(firsts, g_steal_pointer(&key), &proxies.of[example]);
        proxies.stands_for[proxies.of[example]]++;
    }
    return proxies;
}

void proxies_clear(Proxies *proxies)
{
    g_clear_pointer(&proxies->of, g_free);
    g_clear_pointer(&proxies->stands_for, g_free);
}

void proxies_hand_on(const Proxies *proxies, double *values, guint n_examples)
{
    for (guint example = 0; proxies->of != NULL && example < n_examples; example++)
        values[example] = values[proxies->of[example]];
}
