#include "cover/engine.h"

#include "base/deadline.h"
#include "cover/closed_world.h"

static gboolean read_data(Cover *cover, Db *db, GError **error)
{
    const CoverSetup *setup = &cover->setup;
    Examples *examples = examples_read(cover->book, db, setup->task, setup->notes, error);
    cover->examples = examples;
    if (examples == NULL || (setup->task->negatives.relation == NULL &&
                             !closed_world_add(examples, cover->book, db, setup->task, setup->seed,
                                               setup->notes, error)))
        return FALSE;
    if (setup->sample > 0)
        examples_thin(examples, setup->sample, setup->seed);
    const guint n_examples = examples->table->n_rows;
    cover->all = bitset_new_range(n_examples, 0, n_examples);
    cover->positives = bitset_new_range(n_examples, 0, examples->n_positives);
    return cover->engine->open(cover, error);
}

Cover *cover_open(const Engine *engine, const CoverSetup *setup, GError **error)
{
    Db *db = pool_get(setup->pool, 0);
    g_autoptr(Cover) cover = g_new(Cover, 1);
    *cover = (Cover){.setup = *setup,
                     .engine = engine,
                     .n_workers = setup->threads,
                     .connection_lock = PTHREAD_MUTEX_INITIALIZER,
                     .deadline = NO_DEADLINE,
                     .book = codebook_new(db->dialect),
                     .constants = g_string_chunk_new(CONSTANT_BLOCK_BYTES)};
    if (engine->prepare != NULL)
        engine->prepare(cover);
    if (!db_begin_snapshot(db, error) || !db_end(db, read_data(cover, db, error), error))
        return NULL;
    return g_steal_pointer(&cover);
}
