#include "base/deadline.h"

gint64 deadline_in(gint64 microseconds)
{
    return microseconds > 0 ? g_get_monotonic_time() + microseconds : NO_DEADLINE;
}

gboolean deadline_passed(gint64 deadline)
{
    return deadline != NO_DEADLINE && g_get_monotonic_time() >= deadline;
}

gint64 deadline_share(gint64 deadline, double share)
{
    if (deadline == NO_DEADLINE)
        return deadline;
    const gint64 now = g_get_monotonic_time();
    return now + (gint64)(share * (double)(deadline - now));
}
