#include "base/interrupt.h"

#include <signal.h>
#include <stdatomic.h>

#include "base/error.h"

static atomic_bool interrupted;

static void on_signal(int number G_GNUC_UNUSED)
{
    interrupted = TRUE;
}

void interrupt_install(void)
{
    struct sigaction action = {.sa_handler = on_signal,
                               .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

gboolean interrupt_check(GError **error)
{
    return !interrupted || fail(error, ERROR_INTERRUPTED, "interrupted");
}

gboolean interrupt_sleep(gint64 microseconds, GError **error)
{
    enum { STEP = 20 * 1000 };
    for (; microseconds > 0 && !interrupted; microseconds -= STEP)
        g_usleep((gulong)MIN(microseconds, STEP));
    return interrupt_check(error);
}
