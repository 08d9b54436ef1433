#include "base/parallel.h"

#include <stdatomic.h>

#include "base/error.h"
#include "base/interrupt.h"

typedef struct {
    JobFunc run;
    void *data;
    guint n_jobs;
    atomic_uint next_job;
    _Atomic(GError *) error;
} Loop;

/* GLib's locks are invisible to ThreadSanitizer. Each thread passes through this counter before it
 * first touches a loop and after it last does, which shows the sanitizer the same ordering. */
static atomic_uint handovers;

static void work(void *worker_plus_one, void *data)
{
    Loop *loop = data;
    handovers++;
    for (guint job = loop->next_job++; job < loop->n_jobs && !loop->error; job = loop->next_job++) {
        GError *error = NULL;
        if (interrupt_check(&error) &&
            loop->run(job, GPOINTER_TO_UINT(worker_plus_one) - 1, loop->data, &error))
            continue;
        GError *none = NULL;
        if (!atomic_compare_exchange_strong(&loop->error, &none, error))
            g_error_free(error);
    }
    handovers++;
}

gboolean parallel_for(guint n_jobs, guint n_workers, JobFunc run, void *data, GError **error)
{
    Loop loop = {.run = run, .data = data, .n_jobs = n_jobs};
    handovers++;
    const guint n_threads = MIN(n_jobs, n_workers);
    GThreadPool *helpers = NULL;
    if (n_threads > 1)
        helpers = g_thread_pool_new(work, &loop, (int)n_threads - 1, FALSE, NULL);
    for (guint worker = 1; worker < n_threads; worker++)
        g_thread_pool_push(helpers, GUINT_TO_POINTER(worker + 1), NULL);
    work(GUINT_TO_POINTER(1), &loop);
    if (helpers != NULL)
        g_thread_pool_free(helpers, TRUE, TRUE);
    handovers++;
    GError *cause = loop.error;
    return cause == NULL || error_pass(error, &cause);
}
