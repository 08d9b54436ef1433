#include "cover/engine.h"

#include "base/parallel.h"

static gboolean read_data(Cover *cover, Db *db, GError **error)
{
    cover->examples = examples_read(cover->book, db, cover->setup.task, cover->setup.seed,
                                    cover->setup.notes, error);
    if (cover->examples == NULL)
        return FALSE;
    const guint n_examples = cover->examples->table->n_rows;
    cover->all = bitset_new_range(n_examples, 0, n_examples);
    cover->positives = bitset_new_range(n_examples, 0, cover->examples->n_positives);
    return cover->engine->open(cover, error);
}

Cover *cover_open(const Engine *engine, const CoverSetup *setup, GError **error)
{
    Db *db = pool_get(setup->pool, 0);
    g_autoptr(Cover) cover = g_new(Cover, 1);
    *cover = (Cover){.setup = *setup,
                     .engine = engine,
                     .n_workers = setup->threads,
                     .book = codebook_new(db->dialect)};
    if (!db_begin_snapshot(db, error) || !db_end(db, read_data(cover, db, error), error))
        return NULL;
    return g_steal_pointer(&cover);
}

void cover_close(Cover *cover)
{
    if (cover == NULL)
        return;
    if (cover->state != NULL)
        cover->engine->close(cover);
    examples_free(cover->examples);
    codebook_free(cover->book);
    g_free(cover->all);
    g_free(cover->positives);
    g_free(cover);
}

const char *cover_engine_name(const Cover *cover)
{
    return cover->engine->name;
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
    return counting->cover->engine->count(counting->cover, worker, pack, counting->examples, error);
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
    return cover->engine->clause(cover, clause, examples, covered, error)
               ? g_steal_pointer(&covered)
               : NULL;
}

gboolean cover_assume(Cover *cover, const Theory *ground, const Bitset *examples, GError **error)
{
    return cover->engine->assume(cover, ground, examples, error);
}

gboolean cover_is_sampled(const Cover *cover)
{
    return cover->examples->sampled;
}

guint64 cover_candidates(const Cover *cover)
{
    return cover->candidates;
}
