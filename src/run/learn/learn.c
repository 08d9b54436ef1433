/* `learn`: resolve, search, recount, publish. */
#include <string.h>

#include "base/interrupt.h"
#include "run/learn/classify.h"
#include "run/learn/resume.h"
#include "run/learn/targets.h"
#include "run/run.h"
#include "store/progress.h"

enum { ATTEMPTS = 10, LONGEST_PAUSE_SECONDS = 4 };

static json_t *learn_one(const Settings *settings, const char *task_file, json_t **state,
                         const Notes *notes, GError **error)
{
    g_autoptr(Workspace) workspace = workspace_open_task(settings, task_file, FALSE, notes, error);
    g_auto(Publication) publication = {0};
    g_auto(Study) study = {0};
    g_auto(Resumption) resumption = {0};
    if (workspace == NULL || !publication_prepare(&publication, workspace, error) ||
        !study_init(&study, workspace, error))
        return NULL;
    if (workspace->task->subject.classifier != NULL)
        return classify_learn(&study, &publication, error);
    if (!resumption_start(&resumption, &study, &publication, state, error))
        return NULL;
    json_t *result =
        study_search(&study, error) ? study_publish(&study, &publication, error) : NULL;
    if (result == NULL && error_is(*error, ERROR_INTERRUPTED)) {
        g_clear_error(error);
        result = study_so_far(&study, &publication);
    }
    if (result != NULL)
        progress_forget(&publication.store, publication.name);
    return result;
}

static gboolean reads_a_pipe(const Settings *settings, char *const *task_files)
{
    gboolean reads = settings->from != NULL && !g_file_test(settings->from, G_FILE_TEST_IS_REGULAR);
    for (; *task_files != NULL; task_files++)
        reads |= !g_file_test(*task_files, G_FILE_TEST_IS_REGULAR);
    return reads;
}

/* After a lost connection all starts again, and the search goes on from its last milestone. */
json_t *run_learn(const Settings *settings, char *const *task_files, const Notes *notes,
                  GError **error)
{
    if (settings->folds == 1) {
        fail(error, ERROR_INPUT, "--folds is 0, or at least 2");
        return NULL;
    }
    json_auto_t *state = NULL;
    for (guint attempt = 1;; attempt++) {
        g_autoptr(GError) cause = NULL;
        json_t *result = task_files[0] != NULL && task_files[1] != NULL
                             ? targets_learn(settings, task_files, notes, &cause)
                             : learn_one(settings, task_files[0], &state, notes, &cause);
        if (result != NULL)
            return result;
        const gboolean lost =
            error_is(cause, ERROR_LOST) || (attempt > 1 && error_is_unreachable(cause));
        if (!lost || attempt == ATTEMPTS || reads_a_pipe(settings, task_files)) {
            g_propagate_error(error, g_steal_pointer(&cause));
            if (lost || error_is(*error, ERROR_TIMEOUT))
                error_advise(error,
                             "the same command with --resume goes on from the last finished rule");
            return NULL;
        }
        note(notes, NOTE_WARNING, "%s; trying again", cause->message);
        if (!interrupt_sleep((gint64)MIN(attempt * attempt, 4 * LONGEST_PAUSE_SECONDS) *
                                 G_USEC_PER_SEC / 4,
                             error))
            return NULL;
    }
}
