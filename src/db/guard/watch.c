#include "db/guard/watch.h"

#include <pthread.h>

#include "base/interrupt.h"
#include "db/driver/driver.h"
#include "db/server/server.h"

enum {
    LOOK_EVERY = 50 * 1000,
    GRACE = 250 * 1000, /* for the server's own timeout to act first */
};

struct Watch {
    pthread_t thread;
    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t ended;
    gboolean ending;
    GPtrArray *connections;
};

static void cancel(Db *db)
{
    const char *request = db->dialect.server->cancel;
    if (request == NULL) {
        db->driver->cancel(db);
        return;
    }
    g_autoptr(Db) aside = db_open_aside(&db->config, NULL);
    if (aside != NULL && db->busy_since != 0)
        db_run(aside, NULL, request, db->id);
}

static void look_at(Db *db)
{
    const gint64 since = db->busy_since;
    const gint64 limit = (gint64)db->config.statement_timeout;
    if (since != 0 && limit > 0 && g_get_monotonic_time() > since + limit + GRACE)
        db->overdue = TRUE;
    if (since != 0 && (db->overdue || !interrupt_check(NULL)))
        cancel(db);
}

static void *keep_watch(void *data)
{
    Watch *watch = data;
    pthread_mutex_lock(&watch->lock);
    while (!watch->ending) {
        const gint64 next = g_get_real_time() + LOOK_EVERY;
        pthread_cond_timedwait(
            &watch->ended, &watch->lock,
            &(struct timespec){next / G_USEC_PER_SEC, next % G_USEC_PER_SEC * 1000});
        for (guint i = 0; i < watch->connections->len; i++)
            look_at(watch->connections->pdata[i]);
    }
    pthread_mutex_unlock(&watch->lock);
    return NULL;
}

Watch *watch_new(void)
{
    enum { STACK_BYTES = 1024 * 1024 };
    Watch *watch = g_new0(Watch, 1);
    watch->connections = g_ptr_array_new();
    pthread_mutex_init(&watch->lock, NULL);
    pthread_cond_init(&watch->ended, NULL);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    /* With no thread to be had, the server's own timeout is all there is. */
    if (pthread_create(&watch->thread, &attributes, keep_watch, watch) != 0)
        watch->ending = TRUE;
    pthread_attr_destroy(&attributes);
    return watch;
}

void watch_free(Watch *watch)
{
    pthread_mutex_lock(&watch->lock);
    const gboolean running = !watch->ending;
    watch->ending = TRUE;
    pthread_cond_signal(&watch->ended);
    pthread_mutex_unlock(&watch->lock);
    if (running)
        pthread_join(watch->thread, NULL);
    pthread_cond_destroy(&watch->ended);
    pthread_mutex_destroy(&watch->lock);
    g_ptr_array_unref(watch->connections);
    g_free(watch);
}

void watch_add(Watch *watch, Db *db)
{
    pthread_mutex_lock(&watch->lock);
    g_ptr_array_add(watch->connections, db);
    pthread_mutex_unlock(&watch->lock);
}
