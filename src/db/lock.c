#include "db/lock.h"

#include "base/deadline.h"
#include "base/error.h"
#include "base/interrupt.h"
#include "db/capability.h"
#include "db/server/server.h"

enum { WAIT_SECONDS = 600, PAUSE_MICROSECONDS = 50 * 1000, TRIES_BEFORE_NOTE = 20 };

/* Repeats the query `attempt` until it gives 1. */
static gboolean wait_for(Db *db, Lock lock, const char *attempt, GError **error)
{
    const gint64 deadline = deadline_in((gint64)WAIT_SECONDS * G_USEC_PER_SEC);
    for (guint tries = 0; !deadline_passed(deadline); tries++) {
        guint64 locked = 0;
        if (!db_count(db, &locked, error, attempt, lock.name))
            return FALSE;
        if (locked != 0)
            return TRUE;
        if (tries == TRIES_BEFORE_NOTE)
            note(lock.notes, NOTE_INFO, "waiting for another hornview, which is %s", lock.activity);
        if (!interrupt_sleep(PAUSE_MICROSECONDS, error))
            return FALSE;
    }
    return fail(error, ERROR_FAILED, "another hornview is still %s", lock.activity);
}

gboolean lock_for_session(Db *db, Lock lock, GError **error)
{
    return !dialect_has(db->dialect, CAPABILITY_SEVERAL_LOCKS) ||
           wait_for(db, lock, db->dialect.server->try_lock, error);
}

gboolean lock_begin_writing(Db *db, Lock lock, GError **error)
{
    const Server *server = db->dialect.server;
    if (!dialect_has(db->dialect, CAPABILITY_TRANSACTIONAL_DDL))
        return wait_for(db, lock, server->try_lock, error);
    return db_begin(db, error) &&
           (server->try_transaction_lock == NULL ||
            wait_for(db, lock, server->try_transaction_lock, error) || db_end(db, FALSE, NULL));
}

gboolean lock_end_writing(Db *db, Lock lock, gboolean ok, GError **error)
{
    if (dialect_has(db->dialect, CAPABILITY_TRANSACTIONAL_DDL))
        return db_end(db, ok, error);
    db_run(db, NULL, db->dialect.server->unlock, lock.name);
    return ok;
}
