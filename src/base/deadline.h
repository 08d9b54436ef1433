/* Moments on the monotonic clock by which work must end. */
#pragma once

#include <glib.h>

#define NO_DEADLINE G_MAXINT64

/* So many microseconds from now; 0 stands for no deadline. */
gint64 deadline_in(gint64 microseconds);

gboolean deadline_passed(gint64 deadline);

/* The moment by which that share of the time left has gone. */
gint64 deadline_share(gint64 deadline, double share);
