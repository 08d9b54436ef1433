#include "cover/cover.h"

#include <stdlib.h>
#include <string.h>

#include "base/deadline.h"
#include "base/parallel.h"
#include "cover/state.h"

/* A recursion rewrites the target's table, which forks would share. */
gboolean cover_can_fork(const Cover *cover)
{
    return cover->engine->fork != NULL && !cover->setup.task->recursive;
}

Cover *cover_fork(Cover *cover)
{
    Cover *fork = g_memdup2(cover, sizeof *cover);
    fork->origin = cover;
    fork->n_workers = 1;
    fork->candidates = 0;
    fork->constants = g_string_chunk_new(CONSTANT_BLOCK_BYTES);
    fork->state = cover->engine->fork(cover);
    cover->n_workers--;
    cover->n_forks++;
    return fork;
}

void cover_close(Cover *cover)
{
    if (cover == NULL)
        return;
    if (cover->state != NULL)
        cover->engine->close(cover);
    if (cover->origin != NULL) {
        cover->origin->candidates += cover->candidates;
        cover->origin->n_workers++;
        cover->origin->n_forks--;
    } else {
        examples_free(cover->examples);
        codebook_free(cover->book);
        g_free(cover->all);
        g_free(cover->positives);
    }
    g_string_chunk_free(cover->constants);
    g_free(cover);
}

void cover_hold_connection(Cover *cover)
{
    pthread_mutex_lock(&cover->connection_lock);
}

void cover_release_connection(Cover *cover)
{
    pthread_mutex_unlock(&cover->connection_lock);
}

const char *cover_engine_name(const Cover *cover)
{
    return cover->engine->name;
}

guint cover_threads(const Cover *cover)
{
    return cover->origin != NULL ? 1 : cover->setup.threads - cover->n_forks;
}

const Bitset *cover_all(const Cover *cover)
{
    return cover->all;
}

const Bitset *cover_positives(const Cover *cover)
{
    return cover->positives;
}

Counts cover_counts(const Cover *cover, const Bitset *examples)
{
    const guint positives = bitset_count_both(examples, cover->positives);
    return (Counts){positives, bitset_count(examples) - positives};
}

guint64 cover_hash(const Cover *cover, guint example, guint64 seed)
{
    return examples_hash(cover->examples, example, seed);
}

void cover_set_deadline(Cover *cover, gint64 deadline)
{
    cover->deadline = deadline;
}

void cover_focus(Cover *cover, const Bitset *examples)
{
    if (cover->engine->focus != NULL)
        cover->engine->focus(cover, examples);
}

typedef struct {
    Cover *cover;
    const GPtrArray *packs;
    const Bitset *examples;
} Counting;

static gboolean count_pack(guint job, guint worker, void *data, GError **error)
{
    const Counting *counting = data;
    Pack *pack = counting->packs->pdata[job];
    pack_forget_bins(pack);
    return deadline_passed(counting->cover->deadline) ||
           counting->cover->engine->count(counting->cover, worker, pack, counting->examples, error);
}

gboolean cover_count(Cover *cover, const GPtrArray *packs, const Bitset *examples, GError **error)
{
    Counting counting = {cover, packs, examples};
    if (cover->engine->tidy != NULL)
        cover->engine->tidy(cover);
    if (!parallel_for(packs->len, cover->n_workers, count_pack, &counting, error))
        return FALSE;
    for (guint i = 0; i < packs->len; i++) {
        const Pack *pack = packs->pdata[i];
        /* A shape that covers nothing has no bins, but it was scored all the same. */
        for (guint j = 0; j < pack->shapes->len; j++)
            cover->candidates += MAX(pack_shape(pack, j)->bins->len, 1);
    }
    return TRUE;
}

Bitset *cover_clause(Cover *cover, const Clause *clause, const Bitset *examples, GError **error)
{
    g_autoptr(Bitset) covered = bitset_new(examples->size);
    return cover->engine->clause(cover, ALL_WORKERS, clause, examples, covered, error)
               ? g_steal_pointer(&covered)
               : NULL;
}

typedef struct {
    Cover *cover;
    const Theory *clauses;
    const Bitset *examples;
    GPtrArray *covered;
} Testing;

static gboolean test_clause(guint job, guint worker, void *data, GError **error)
{
    const Testing *testing = data;
    testing->covered->pdata[job] = bitset_new(testing->examples->size);
    return testing->cover->engine->clause(testing->cover, worker, theory_at(testing->clauses, job),
                                          testing->examples, testing->covered->pdata[job], error);
}

GPtrArray *cover_clauses(Cover *cover, const Theory *clauses, const Bitset *examples,
                         GError **error)
{
    g_autoptr(GPtrArray) covered = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_set_size(covered, (int)clauses->len);
    Testing testing = {cover, clauses, examples, covered};
    return parallel_for(clauses->len, cover->n_workers, test_clause, &testing, error)
               ? g_steal_pointer(&covered)
               : NULL;
}

gboolean cover_assume(Cover *cover, const Theory *ground, const Bitset *examples, GError **error)
{
    return cover->engine->assume(cover, ground, examples, error);
}

const Code *cover_example(const Cover *cover, guint example)
{
    return coded_row(cover->examples->table, example);
}

const char *cover_constant(Cover *cover, const Column *column, Code code)
{
    g_autofree char *constant = codebook_constant(cover->book, column, code);
    return constant != NULL ? g_string_chunk_insert_const(cover->constants, constant) : NULL;
}

gboolean cover_code(Cover *cover, const Column *column, const char *constant, Code *code,
                    GError **error)
{
    g_autofree char *key =
        codebook_key(cover->book, pool_get(cover->setup.pool, 0), column, constant, error);
    *code =
        key != NULL ? dictionary_find(codebook_dictionary(cover->book, column), key) : CODE_ABSENT;
    return key != NULL;
}

typedef struct {
    guint arity;
    const Dictionary *dictionaries[ARITY_LIMIT];
} RowOrder;

static int compare_rows(const void *first, const void *second, void *data)
{
    const RowOrder *order = data;
    for (guint i = 0; i < order->arity; i++) {
        const Code a = ((const Code *)first)[i];
        const Code b = ((const Code *)second)[i];
        if (a != b && (a == CODE_NULL || b == CODE_NULL))
            return a == CODE_NULL ? -1 : 1;
        if (a != b)
            return dictionary_order_by_hash(order->dictionaries[i], a, b);
    }
    return 0;
}

CodedTable *cover_facts(Cover *cover, const Relation *relation, const Code *key, guint limit,
                        GError **error)
{
    g_autoptr(CodedTable) rows = cover->engine->facts(cover, relation, key, limit, error);
    if (rows == NULL)
        return NULL;
    RowOrder order = {.arity = relation->arity};
    for (guint i = 0; i < relation->arity; i++)
        order.dictionaries[i] = codebook_dictionary(cover->book, &relation->columns[i]);
    CodedTable *distinct = coded_new(relation->arity);
    if (rows->n_rows == 0 || rows->n_rows > limit)
        return distinct;
    const gsize row_bytes = relation->arity * sizeof(Code);
    qsort_r(rows->codes, rows->n_rows, row_bytes, compare_rows, &order);
    for (guint i = 0; i < rows->n_rows; i++) {
        if (i == 0 || memcmp(coded_row(rows, i - 1), coded_row(rows, i), row_bytes) != 0)
            coded_append_copy(distinct, coded_row(rows, i));
    }
    return distinct;
}

gboolean cover_is_sampled(const Cover *cover)
{
    return cover->examples->sampled;
}

gboolean cover_is_thinned(const Cover *cover)
{
    return cover->examples->thinned;
}

guint64 cover_candidates(const Cover *cover)
{
    return cover->candidates;
}
