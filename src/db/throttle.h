/* Holds the work back while a server is busy or a replica lags: --max-load and --max-lag. */
#pragma once

#include "db/db.h"

typedef struct Throttle Throttle;

Throttle *throttle_new(void);
void throttle_free(Throttle *throttle);

/* Watches one more server, by the limits in its configuration, over a connection of its own. */
gboolean throttle_add(Throttle *throttle, const DbConfig *config, GError **error);

/* Waits until every server is within its limits: a GateFunc, for any thread. */
gboolean throttle_wait(void *throttle, GError **error);
