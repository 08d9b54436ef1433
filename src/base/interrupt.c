#include "base/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>

#include "base/error.h"

enum { GRACE = 2 * G_USEC_PER_SEC };

static _Atomic gint64 interrupted; /* when the first signal came; 0 before that */

static void on_signal(int number)
{
    struct timespec clock = {0};
    clock_gettime(CLOCK_MONOTONIC, &clock);
    const gint64 now = (gint64)clock.tv_sec * G_USEC_PER_SEC + clock.tv_nsec / 1000;
    gint64 first = 0;
    if (atomic_compare_exchange_strong(&interrupted, &first, now) || now - first < GRACE)
        return;
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

void interrupt_install(void)
{
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

gboolean interrupt_check(GError **error)
{
    return interrupted == 0 || fail(error, ERROR_INTERRUPTED, "interrupted");
}

gboolean interrupt_sleep(gint64 microseconds, GError **error)
{
    enum { STEP = 20 * 1000 };
    for (; microseconds > 0 && interrupted == 0; microseconds -= STEP)
        g_usleep((gulong)MIN(microseconds, STEP));
    return interrupt_check(error);
}
