/* One connection for each worker thread. */
#pragma once

#include "db/db.h"

typedef struct Pool Pool;

/* Opens the first connection. The strings in `config` must outlive the pool. */
Pool *pool_open(const DbConfig *config, GError **error);

/* A pool whose connections go to the replicas in turn, with one open to each. `replicas` is a list
 * with one on each line: a host with or without ":port", a socket, or an ODBC string. One that
 * cannot be reached is passed over with a warning. It must be closed before `primary`, whose
 * throttle now watches them too. */
Pool *pool_open_replicas(Pool *primary, const char *replicas, GError **error);

/* How many servers it is connected to. */
guint pool_servers(const Pool *pool);
void pool_close(Pool *pool);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Pool, pool_close)

/* Opens connections until there are `wanted`, or the server refuses one. Returns how many are
 * open. Not to be called while workers run. */
guint pool_grow(Pool *pool, guint wanted);

/* Applies session_tune() to every connection, now and later. */
gboolean pool_tune(Pool *pool, guint tuning, GError **error);

/* The connection of worker number `worker`, which is below what pool_grow() returned. */
Db *pool_get(const Pool *pool, guint worker);

/* Statements sent on all connections. */
guint64 pool_queries(const Pool *pool);
