/* A parallel loop over numbered jobs. */
#pragma once

#include <glib.h>

/* Does job number `job`. No two calls run at once with the same `worker`. */
typedef gboolean (*JobFunc)(guint job, guint worker, void *data, GError **error);

/* Runs jobs 0 to n_jobs - 1 on at most `n_workers` threads; the caller's is worker 0. After a
 * failure or a signal no further job starts, and the first error is returned. */
gboolean parallel_for(guint n_jobs, guint n_workers, JobFunc run, void *data, GError **error);
