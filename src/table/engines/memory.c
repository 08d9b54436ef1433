/* The memory engine: it copies the tables, joins a path's rows once, and loops over those. */
#include "table/engines/passes.h"

enum { KEPT_BYTES = 128 * 1024 * 1024 }; /* of joins, other than the one in use */

typedef struct {
    Copies copies;
    GQueue joins;   /* Joined, the last used first */
    Joined *joined; /* the first of those */
} Memory;

static gboolean join(Memory *memory, const Path *path, guint64 limit, GError **error)
{
    guint64 kept = 0;
    memory->joined = NULL;
    for (guint n_left = memory->joins.length; n_left > 0; n_left--) {
        Joined *joined = g_queue_pop_head(&memory->joins);
        if (joined->path == path)
            memory->joined = joined;
        else if ((kept += joined_bytes(joined)) <= MIN(KEPT_BYTES, memory->copies.budget.limit / 4))
            g_queue_push_tail(&memory->joins, joined);
        else
            joined_free(joined);
    }
    if (memory->joined == NULL &&
        (memory->joined = joined_new(&memory->copies, path, limit, error)) == NULL)
        return FALSE;
    g_queue_push_head(&memory->joins, memory->joined);
    return TRUE;
}

static gboolean memory_count_rows(void *state, const Path *path, guint64 limit, guint64 *count,
                                  GError **error)
{
    Memory *memory = state;
    if (!join(memory, path, limit, error))
        return FALSE;
    *count = memory->joined->n_rows;
    if (*count > limit)
        joined_free(g_queue_pop_head(&memory->joins));
    return TRUE;
}

static gboolean memory_count_values(void *state, const Path *path, const Field *field,
                                    GArray *counts, GError **error)
{
    Memory *memory = state;
    if (!join(memory, path, G_MAXUINT64, error))
        return FALSE;
    const guint n_codes = dictionary_size(
        codebook_dictionary(memory->copies.setup->examples->book, field_column(path, field)));
    g_autofree Code *codes = joined_codes(memory->joined, field);
    g_autofree guint32 *rows = g_new0(guint32, n_codes);
    for (guint i = 0; i < memory->joined->count; i++)
        rows[codes[i] != CODE_ABSENT ? codes[i] : CODE_NULL] +=
            proxies_weight(&memory->joined->proxies, memory->joined->examples[i]);
    for (Code code = CODE_NULL + 1; code < n_codes; code++) {
        if (rows[code] > 0)
            g_array_append_vals(counts, &(ValueCount){code, rows[code]}, 1);
    }
    return TRUE;
}

static gboolean memory_measure(void *state, const Path *path, const Measure *measures, guint count,
                               double *const *values, GError **error)
{
    Memory *memory = state;
    return join(memory, path, G_MAXUINT64, error) &&
           passes_measure(memory->joined, measures, count, values, error);
}

static gboolean memory_open(const PathSetup *setup, void **state, GError **error)
{
    Memory *memory = *state = g_new0(Memory, 1);
    return copies_read(&memory->copies, setup, error);
}

static void memory_close(void *state)
{
    g_autofree Memory *memory = state;
    g_queue_clear_full(&memory->joins, (GDestroyNotify)joined_free);
    copies_clear(&memory->copies);
}

const PathEngine PATH_ENGINE_MEMORY = {"memory",          memory_open,         memory_close,
                                       memory_count_rows, memory_count_values, memory_measure};
