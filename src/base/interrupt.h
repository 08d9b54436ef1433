/* The signal flag: handlers only set it, and long work polls it. */
#pragma once

#include <glib.h>

/* Catches SIGINT and SIGTERM. Those within two seconds of the first count as one, which leaves time
 * to cancel the running queries. A later one ends the process at once. */
void interrupt_install(void);

/* Fails with ERROR_INTERRUPTED once a signal has arrived. */
gboolean interrupt_check(GError **error);

/* Sleeps, and fails as soon as a signal arrives. */
gboolean interrupt_sleep(gint64 microseconds, GError **error);
