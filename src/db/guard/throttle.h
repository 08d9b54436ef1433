/* Holds the work back while a server is busy or a replica lags: --max-load and --max-lag. */
#pragma once

#include "db/db.h"

typedef struct Throttle Throttle;

Throttle *throttle_new(void);
void throttle_free(Throttle *throttle);

/* Watches one more server, by the limits in its configuration, over a connection of its own.
 * `replica` is its number among those that --replica names, from 1, or 0 for the main server. */
gboolean throttle_add(Throttle *throttle, const DbConfig *config, guint replica, GError **error);

/* Waits until every server is within its limits: a GateFunc, for any thread. Warns once
 * where --max-lag has no lag to read, so every server must have been added before. */
gboolean throttle_wait(void *throttle, GError **error);
