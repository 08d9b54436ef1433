#include "db/pool.h"

#include "db/session.h"

struct Pool {
    DbConfig config;
    GPtrArray *connections;
    guint tuning;
    gboolean refused; /* the server would take no more */
};

Pool *pool_open(const DbConfig *config, GError **error)
{
    Db *first = db_open(config, error);
    if (first == NULL)
        return NULL;
    Pool *pool = g_new0(Pool, 1);
    pool->config = *config;
    pool->connections = g_ptr_array_new_with_free_func((GDestroyNotify)db_close);
    g_ptr_array_add(pool->connections, first);
    return pool;
}

void pool_close(Pool *pool)
{
    if (pool != NULL)
        g_ptr_array_unref(pool->connections);
    g_free(pool);
}

guint pool_grow(Pool *pool, guint wanted)
{
    while (pool->connections->len < wanted && !pool->refused) {
        Db *db = db_open(&pool->config, NULL);
        if (db != NULL && !session_tune(db, pool->tuning, NULL))
            g_clear_pointer(&db, db_close);
        pool->refused = db == NULL;
        if (db != NULL)
            g_ptr_array_add(pool->connections, db);
    }
    return MIN(pool->connections->len, wanted);
}

gboolean pool_tune(Pool *pool, guint tuning, GError **error)
{
    pool->tuning = tuning;
    for (guint i = 0; i < pool->connections->len; i++) {
        if (!session_tune(pool_get(pool, i), tuning, error))
            return FALSE;
    }
    return TRUE;
}

Db *pool_get(const Pool *pool, guint worker)
{
    return pool->connections->pdata[worker];
}

guint64 pool_queries(const Pool *pool)
{
    guint64 queries = 0;
    for (guint i = 0; i < pool->connections->len; i++)
        queries += pool_get(pool, i)->queries;
    return queries;
}
