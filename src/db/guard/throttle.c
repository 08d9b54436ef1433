#include "db/guard/throttle.h"

#include <pthread.h>
#include <string.h>

#include "base/error.h"
#include "base/interrupt.h"
#include "db/server/server.h"

enum { LOOK_EVERY = 250 * 1000, REMIND_EVERY = 30 * G_USEC_PER_SEC };

static const double HEADROOM = 1.2; /* over the present value, where none is given */

static const double NO_REPLICA = -1; /* as a lag */

typedef struct {
    Db *db;
    const char *variable; /* interned; NULL for the lag in seconds */
    double most;
    guint replica;     /* as in throttle_add() */
    gboolean is_blind; /* the server has been seen to have no replica status */
} Limit;

struct Throttle {
    pthread_mutex_t lock; /* guards the rest */
    GPtrArray *connections;
    GArray *limits;
    gint64 next_look;
    gboolean warned; /* that no server is a replica */
};

Throttle *throttle_new(void)
{
    Throttle *throttle = g_new0(Throttle, 1);
    pthread_mutex_init(&throttle->lock, NULL);
    throttle->connections = g_ptr_array_new_with_free_func((GDestroyNotify)db_close);
    throttle->limits = g_array_new(FALSE, FALSE, sizeof(Limit));
    return throttle;
}

void throttle_free(Throttle *throttle)
{
    pthread_mutex_destroy(&throttle->lock);
    g_ptr_array_unref(throttle->connections);
    g_array_unref(throttle->limits);
    g_free(throttle);
}

static gboolean read_load(const Limit *limit, double *value, GError **error)
{
    Db *db = limit->db;
    g_autoptr(GPtrArray) rows =
        db_rows(db, error, db->dialect.server->read_load, limit->variable, limit->variable);
    if (rows == NULL ||
        (rows->len == 0 &&
         !fail(error, ERROR_INPUT, "--max-load: the server has no status variable '%s'",
               limit->variable)))
        return FALSE;
    *value = g_ascii_strtod(db_cell(rows, 0, 1), NULL);
    return TRUE;
}

/* The longest lag of any channel: NO_REPLICA if there is none, G_MAXDOUBLE if one has stopped. */
static gboolean read_lag(Db *db, double *seconds, GError **error)
{
    const Server *server = db->dialect.server;
    g_autoptr(GPtrArray) rows =
        server->read_lag != NULL ? server->read_lag(db, error) : g_ptr_array_new();
    *seconds = NO_REPLICA;
    for (guint i = 0; rows != NULL && i < rows->len; i++) {
        const char *behind = db_cell(rows, i, server->lag_cell);
        *seconds = behind != NULL ? MAX(*seconds, g_ascii_strtod(behind, NULL)) : G_MAXDOUBLE;
    }
    return rows != NULL;
}

static gboolean add_load_limit(Throttle *throttle, Db *db, char *text, GError **error)
{
    char *mark = strpbrk(text, "=:");
    guint64 most = 0;
    if (mark != NULL &&
        !g_ascii_string_to_unsigned(g_strstrip(mark + 1), 10, 0, G_MAXUINT64, &most, NULL))
        return fail(error, ERROR_INPUT, "--max-load reads like Threads_running=25, not '%s'", text);
    if (mark != NULL)
        *mark = '\0';
    Limit limit = {.db = db, .variable = g_intern_string(g_strstrip(text)), .most = (double)most};
    double now = 0;
    if (!read_load(&limit, &now, error))
        return FALSE;
    limit.most = mark != NULL ? limit.most : now * HEADROOM + 1;
    g_array_append_val(throttle->limits, limit);
    return TRUE;
}

gboolean throttle_add(Throttle *throttle, const DbConfig *config, guint replica, GError **error)
{
    if (config->max_load == NULL && config->max_lag == 0)
        return TRUE;
    Db *db = db_open_aside(config, error);
    if (db == NULL)
        return FALSE;
    g_ptr_array_add(throttle->connections, db);
    if (db->dialect.server->read_load == NULL)
        return TRUE;
    const Limit lag = {
        .db = db, .most = (double)config->max_lag / G_USEC_PER_SEC, .replica = replica};
    g_array_append_vals(throttle->limits, &lag, config->max_lag > 0);
    g_auto(GStrv) items = g_strsplit(config->max_load != NULL ? config->max_load : "", ",", 0);
    for (char **item = items; *item != NULL; item++) {
        if (!add_load_limit(throttle, db, *item, error))
            return FALSE;
    }
    return TRUE;
}

static void say_why(const Limit *limit, double value)
{
    const Notes *notes = limit->db->config.notes;
    if (limit->variable != NULL)
        note(notes, NOTE_INFO, "pausing: %s is %g, over %g (--max-load)", limit->variable, value,
             limit->most);
    else if (value == G_MAXDOUBLE)
        note(notes, NOTE_INFO, "pausing: a replica's replication is stopped (--max-lag)");
    else
        note(notes, NOTE_INFO, "pausing: a replica lags %g s, over %g (--max-lag)", value,
             limit->most);
}

static void mark_blind(Limit *limit)
{
    if (limit->replica > 0 && !limit->is_blind)
        note(limit->db->config.notes, NOTE_WARNING,
             "replica %u has no replica status, so --max-lag cannot see its lag", limit->replica);
    limit->is_blind = TRUE;
}

static void warn_if_all_blind(Throttle *throttle)
{
    const Limit *lag = NULL;
    for (guint i = 0; i < throttle->limits->len; i++) {
        const Limit *limit = &g_array_index(throttle->limits, Limit, i);
        if (limit->variable == NULL && !limit->is_blind)
            return;
        lag = limit->variable == NULL ? limit : lag;
    }
    if (lag == NULL || throttle->warned)
        return;
    throttle->warned = TRUE;
    note(lag->db->config.notes, NOTE_WARNING,
         "--max-lag has no effect, because no watched server is a replica; name the replicas with "
         "--replica");
}

static gboolean wait_for_limits(const Throttle *throttle, GError **error)
{
    gint64 next_word = 0;
    for (guint i = 0; i < throttle->limits->len;) {
        Limit *limit = &g_array_index(throttle->limits, Limit, i++);
        double value = 0;
        if (!(limit->variable != NULL ? read_load(limit, &value, error)
                                      : read_lag(limit->db, &value, error)))
            return FALSE;
        if (limit->variable == NULL && value == NO_REPLICA)
            mark_blind(limit);
        if (value <= limit->most)
            continue;
        if (g_get_monotonic_time() >= next_word) {
            say_why(limit, value);
            next_word = g_get_monotonic_time() + REMIND_EVERY;
        }
        if (!interrupt_sleep(LOOK_EVERY, error))
            return FALSE;
        i = 0;
    }
    return TRUE;
}

gboolean throttle_wait(void *throttle, GError **error)
{
    Throttle *own = throttle;
    pthread_mutex_lock(&own->lock);
    const gboolean due = own->limits->len > 0 && g_get_monotonic_time() >= own->next_look;
    const gboolean ok = !due || wait_for_limits(own, error);
    if (due && ok) {
        warn_if_all_blind(own);
        own->next_look = g_get_monotonic_time() + LOOK_EVERY;
    }
    pthread_mutex_unlock(&own->lock);
    return ok;
}
