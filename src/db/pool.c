#include "db/pool.h"

#include <string.h>

#include "base/error.h"
#include "db/guard/throttle.h"
#include "db/guard/watch.h"
#include "db/session.h"

struct Pool {
    GArray *servers; /* DbConfig */
    GPtrArray *connections;
    Watch *watch;
    Throttle *throttle;
    gboolean owns_throttle;
    guint tuning;
    gboolean refused; /* a server would take no more */
};

static Pool *pool_new(Throttle *shared)
{
    Pool *pool = g_new(Pool, 1);
    *pool = (Pool){g_array_new(FALSE, FALSE, sizeof(DbConfig)),
                   g_ptr_array_new_with_free_func((GDestroyNotify)db_close),
                   watch_new(),
                   shared != NULL ? shared : throttle_new(),
                   shared == NULL,
                   0,
                   FALSE};
    return pool;
}

static gboolean add_connection(Pool *pool, const DbConfig *config, GError **error)
{
    g_autoptr(Db) db = db_open(config, error);
    if (db == NULL || !session_tune(db, pool->tuning, error))
        return FALSE;
    db->gate = throttle_wait;
    db->gate_data = pool->throttle;
    watch_add(pool->watch, db);
    g_ptr_array_add(pool->connections, g_steal_pointer(&db));
    return TRUE;
}

static gboolean add_server(Pool *pool, const DbConfig *config, guint replica, GError **error)
{
    if (!add_connection(pool, config, error))
        return FALSE;
    DbConfig server = *config;
    server.warned = TRUE;
    g_array_append_val(pool->servers, server);
    return throttle_add(pool->throttle, config, replica, error);
}

Pool *pool_open(const DbConfig *config, GError **error)
{
    g_autoptr(Pool) pool = pool_new(NULL);
    return add_server(pool, config, 0, error) ? g_steal_pointer(&pool) : NULL;
}

/* The primary's configuration, with another address. */
static gboolean aim_at(DbConfig *config, const char *replica, GError **error)
{
    if (config->odbc != NULL) {
        config->odbc = g_intern_string(replica);
        return TRUE;
    }
    config->socket = strchr(replica, '/') != NULL ? g_intern_string(replica) : NULL;
    const char *colon = config->socket == NULL ? strrchr(replica, ':') : NULL;
    if (colon != NULL && colon != strchr(replica, ':') && colon[-1] != ']')
        colon = NULL; /* a bare IPv6 address */
    guint64 port = config->port;
    if (colon != NULL && !g_ascii_string_to_unsigned(colon + 1, 10, 1, G_MAXUINT16, &port, NULL))
        return fail(error, ERROR_INPUT, "--replica is HOST, HOST:PORT or a socket's path, not '%s'",
                    replica);
    g_autofree char *host =
        g_strndup(replica, colon != NULL ? (gsize)(colon - replica) : strlen(replica));
    /* To the client library "localhost" means the usual socket, whatever the port. */
    const gboolean local = colon != NULL && g_str_equal(host, "localhost");
    config->host =
        config->socket != NULL
            ? "localhost"
            : g_intern_string(local ? "127.0.0.1" : g_strstrip(g_strdelimit(host, "[]", ' ')));
    config->port = config->socket != NULL ? 0 : (guint)port;
    return TRUE;
}

Pool *pool_open_replicas(Pool *primary, const char *replicas, GError **error)
{
    g_autoptr(Pool) pool = pool_new(primary->throttle);
    g_auto(GStrv) list = g_strsplit(replicas, "\n", 0);
    for (guint i = 0; list[i] != NULL; i++) {
        DbConfig config = g_array_index(primary->servers, DbConfig, 0);
        config.warned = FALSE;
        config.database = pool_get(primary, 0)->schema;
        g_autoptr(GError) cause = NULL;
        if (config.sqlite != NULL)
            fail(&cause, ERROR_INPUT, "an SQLite file has no replicas");
        else if (aim_at(&config, list[i], &cause) && add_server(pool, &config, i + 1, &cause))
            continue;
        g_prefix_error(&cause, "replica %u: ", i + 1);
        const gboolean is_down = error_is(cause, ERROR_LOST) || error_is_unreachable(cause);
        if (!is_down || (list[i + 1] == NULL && pool->servers->len == 0)) {
            error_pass(error, &cause);
            return NULL;
        }
        note(config.notes, NOTE_WARNING, "%s; going on without it", cause->message);
    }
    return g_steal_pointer(&pool);
}

void pool_close(Pool *pool)
{
    if (pool == NULL)
        return;
    watch_free(pool->watch);
    g_ptr_array_unref(pool->connections);
    if (pool->owns_throttle)
        throttle_free(pool->throttle);
    g_array_unref(pool->servers);
    g_free(pool);
}

guint pool_servers(const Pool *pool)
{
    return pool->servers->len;
}

guint pool_grow(Pool *pool, guint wanted)
{
    while (pool->connections->len < wanted && !pool->refused)
        pool->refused = !add_connection(
            pool,
            &g_array_index(pool->servers, DbConfig, pool->connections->len % pool->servers->len),
            NULL);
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
