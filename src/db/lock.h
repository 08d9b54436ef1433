/* The server's named locks, by which runs keep out of each other's way. */
#pragma once

#include "db/query.h"

/* A lock, and what to tell the user who has to wait for it. */
typedef struct {
    const char *name;
    const char *activity; /* of its holder, as in "writing to this schema" */
    const Notes *notes;
} Lock;

/* Waits for the lock, and holds it until the connection closes. It does nothing on a server that
 * cannot hold one beside that of lock_begin_writing(). */
gboolean lock_for_session(Db *db, Lock lock, GError **error);

/* Waits for other writers and, where DDL can be rolled back, starts a transaction. */
gboolean lock_begin_writing(Db *db, Lock lock, GError **error);

/* Lets the next writer in. Returns `ok`, unless the commit fails. */
gboolean lock_end_writing(Db *db, Lock lock, gboolean ok, GError **error);
