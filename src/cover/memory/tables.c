#include "cover/memory/tables.h"

#include <string.h>

#include "cover/memory/reach.h"
#include "db/catalog.h"

enum {
    PROGRAM_BYTES = 24 * 1024 * 1024, /* the process, its libraries and the search's own state */
    EXAMPLE_BYTES = 64, /* an example's row, its dictionary entry and its bits in the search */
    ROW_INDEX_BYTES = 8,
    BUFFERED_CELL_BYTES = 48, /* in a driver that holds a whole result */
};

static void memory_table_free(void *data)
{
    g_autofree MemoryTable *table = data;
    coded_free(table->rows);
    g_ptr_array_unref(table->indexes);
}

MemoryTable *tables_get(Tables *tables, const Relation *relation)
{
    for (guint i = 0; i < tables->tables->len; i++) {
        MemoryTable *table = tables->tables->pdata[i];
        if (table->relation == relation)
            return table;
    }
    MemoryTable *table = g_new(MemoryTable, 1);
    *table = (MemoryTable){relation, coded_new(relation->arity),
                           g_ptr_array_new_with_free_func((GDestroyNotify)coded_index_free), 0};
    g_ptr_array_add(tables->tables, table);
    return table;
}

/* A floor, from the catalog's statistics. The reading itself keeps to the budget too. */
static gboolean check_estimate(Tables *tables, Db *db, GError **error)
{
    guint64 bytes = 0;
    guint64 buffer = 0;
    for (guint i = 0; i < tables->tables->len; i++) {
        const Relation *relation = ((const MemoryTable *)tables->tables->pdata[i])->relation;
        guint64 rows = 0;
        if (relation->table != NULL && relation->query == NULL &&
            !catalog_estimate_rows(db, relation->schema, relation->table, &rows, error))
            return FALSE;
        bytes += rows * (relation->arity * sizeof(Code) + ROW_INDEX_BYTES);
        buffer =
            MAX(buffer, db_buffers_results(db) ? rows * relation->arity * BUFFERED_CELL_BYTES : 0);
    }
    if (!budget_take(&tables->budget, bytes + buffer, error))
        return FALSE;
    budget_return(&tables->budget, bytes + buffer);
    return TRUE;
}

static gboolean read_table(Tables *tables, Db *db, const Reach *reach, MemoryTable *table,
                           GError **error)
{
    const Relation *relation = table->relation;
    gboolean spelled[ARITY_LIMIT];
    for (guint i = 0; i < relation->arity; i++)
        spelled[i] =
            (task_argument(tables->cover->setup.task, relation, i).modes & MODE_CONSTANT) != 0;
    g_autofree char *rest = reach != NULL ? reach_condition(reach, relation) : NULL;
    const Reading reading = {
        .relation = relation, .spelled = spelled, .rest = rest, .budget = &tables->budget};
    coded_free(table->rows);
    table->rows = codebook_read(tables->cover->book, db, &reading, error);
    return table->rows != NULL;
}

gboolean tables_read(Tables *tables, Cover *cover, GError **error)
{
    const Task *task = cover->setup.task;
    Db *db = pool_get(cover->setup.pool, 0);
    tables->cover = cover;
    tables->budget.limit = cover->setup.max_memory;
    tables->tables = g_ptr_array_new_with_free_func(memory_table_free);
    tables->keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    pthread_mutex_init(&tables->lock, NULL);
    for (guint i = 0; i < task->lines->len; i++)
        tables_get(tables, task_line_at(task, i)->relation);
    for (guint i = 0; task->recursive && i < task->target.relation->arity; i++)
        tables_get(tables, task->domains[i]);

    if (!budget_take(&tables->budget, PROGRAM_BYTES + (guint64)cover->all->size * EXAMPLE_BYTES,
                     error))
        return FALSE;
    /* A sample needs only the rows that the modes reach from it. But a recursion may depend on rows
     * at any distance, and neither rules on a table nor the user's own keep to the modes. */
    const gboolean reads_part = cover->examples->thinned && !task->recursive &&
                                !task_is_on_table(task) && !cover->setup.given_rules;
    g_autoptr(Reach) reach = reads_part ? reach_new(cover, db, error) : NULL;
    if (reads_part ? reach == NULL : !check_estimate(tables, db, error))
        return FALSE;
    for (guint i = 0; i < tables->tables->len; i++) {
        if (!read_table(tables, db, reach, tables->tables->pdata[i], error))
            return FALSE;
    }
    tables_get(tables, task->target.relation);
    codebook_dictionary(cover->book, &COMPUTED_COLUMN);
    return TRUE;
}

void tables_clear(Tables *tables)
{
    g_ptr_array_unref(tables->tables);
    g_hash_table_unref(tables->keys);
    pthread_mutex_destroy(&tables->lock);
}

void tables_changed(Tables *tables, MemoryTable *table)
{
    g_ptr_array_set_size(table->indexes, 0);
    budget_return(&tables->budget, table->index_bytes);
    table->index_bytes = 0;
}

static const CodedIndex *find_or_make_index(Tables *tables, MemoryTable *table,
                                            const guint *columns, guint n_columns, GError **error)
{
    for (guint i = 0; i < table->indexes->len; i++) {
        const CodedIndex *index = table->indexes->pdata[i];
        if (index->n_columns == n_columns &&
            (n_columns == 0 || memcmp(index->columns, columns, n_columns * sizeof *columns) == 0))
            return index;
    }
    const guint64 most = coded_index_bytes(table->rows);
    if (!budget_take(&tables->budget, most, error))
        return NULL;
    CodedIndex *index = coded_index_new(table->rows, columns, n_columns);
    const guint64 bytes =
        MIN(most, ((guint64)index->n_buckets + table->rows->n_rows) * sizeof(guint32));
    budget_return(&tables->budget, most - bytes);
    table->index_bytes += bytes;
    g_ptr_array_add(table->indexes, index);
    return index;
}

const CodedIndex *tables_index(Tables *tables, MemoryTable *table, const guint *columns,
                               guint n_columns, GError **error)
{
    pthread_mutex_lock(&tables->lock);
    const CodedIndex *index = find_or_make_index(tables, table, columns, n_columns, error);
    pthread_mutex_unlock(&tables->lock);
    return index;
}

const char *tables_key(Tables *tables, const Column *column, const char *constant, GError **error)
{
    g_autofree char *question = g_strdup_printf("%p %s", (const void *)column, constant);
    pthread_mutex_lock(&tables->lock);
    char *key = g_hash_table_lookup(tables->keys, question);
    if (key == NULL) {
        cover_hold_connection(tables->cover);
        key = codebook_key(tables->cover->book, pool_get(tables->cover->setup.pool, 0), column,
                           constant, error);
        cover_release_connection(tables->cover);
        g_hash_table_insert(tables->keys, g_steal_pointer(&question), key);
    }
    pthread_mutex_unlock(&tables->lock);
    return key;
}
