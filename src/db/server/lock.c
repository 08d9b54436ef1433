#include "db/server/lock.h"

#include "base/deadline.h"
#include "base/error.h"
#include "base/interrupt.h"

enum { WAIT_SECONDS = 600, PAUSE_MICROSECONDS = 50 * 1000, TRIES_BEFORE_NOTE = 20 };

static const char MYSQL_LOCK[] = "SELECT GET_LOCK(%L, 0)";
static const char POSTGRESQL_SESSION_LOCK[] =
    "SELECT CAST(pg_try_advisory_lock(hashtext(%L)) AS int)";
static const char POSTGRESQL_TRANSACTION_LOCK[] =
    "SELECT CAST(pg_try_advisory_xact_lock(hashtext(%L)) AS int)";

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
    enum { MYSQL_HOLDS_SEVERAL = 50705 };
    const Dialect dialect = db->dialect;
    if (dialect.flavor == FLAVOR_SQLITE ||
        (dialect.flavor == FLAVOR_MYSQL && dialect.version < MYSQL_HOLDS_SEVERAL))
        return TRUE;
    return wait_for(db, lock, dialect_is_mysql(dialect) ? MYSQL_LOCK : POSTGRESQL_SESSION_LOCK,
                    error);
}

gboolean lock_begin_writing(Db *db, Lock lock, GError **error)
{
    if (db->dialect.flavor == FLAVOR_SQLITE) /* its transactions lock the whole file */
        return db_begin(db, error);
    if (dialect_is_mysql(db->dialect))
        return wait_for(db, lock, MYSQL_LOCK, error);
    return db_begin(db, error) &&
           (wait_for(db, lock, POSTGRESQL_TRANSACTION_LOCK, error) || db_end(db, FALSE, NULL));
}

gboolean lock_end_writing(Db *db, Lock lock, gboolean ok, GError **error)
{
    if (!dialect_is_mysql(db->dialect))
        return db_end(db, ok, error);
    db_run(db, NULL, "DO RELEASE_LOCK(%L)", lock.name);
    return ok;
}
