/* The signal flag: handlers only set it, and long work polls it. */
#pragma once

#include <glib.h>

/* Catches SIGINT and SIGTERM once each; a second signal ends the process. */
void interrupt_install(void);

/* Fails with ERROR_INTERRUPTED once a signal has arrived. */
gboolean interrupt_check(GError **error);

/* Sleeps, and fails as soon as a signal arrives. */
gboolean interrupt_sleep(gint64 microseconds, GError **error);
