/* `learn`: resolve, search, recount, publish. */
#include <pthread.h>

#include "base/interrupt.h"
#include "run/learn/targets/targets.h"
#include "run/run.h"

enum { ATTEMPTS = 10, LONGEST_PAUSE_SECONDS = 4 };

typedef struct {
    const Notes *notes;
    json_t *warnings;
    pthread_mutex_t lock;
} Recorder;

static void record_note(NoteLevel level, const char *text, void *data)
{
    Recorder *recorder = data;
    note(recorder->notes, level, "%s", text);
    if (level != NOTE_WARNING)
        return;
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    pthread_mutex_lock(&recorder->lock);
    json_array_append_new(recorder->warnings, json_string(valid));
    pthread_mutex_unlock(&recorder->lock);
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
    json_auto_t *states = json_object();
    json_auto_t *warnings = json_array();
    Recorder recorder = {notes, warnings, PTHREAD_MUTEX_INITIALIZER};
    const Journal journal = {&(Notes){record_note, &recorder}, warnings, states};
    Settings recorded = *settings;
    recorded.connection.notes = journal.notes;
    for (guint attempt = 1;; attempt++) {
        g_autoptr(GError) cause = NULL;
        note(notes, NOTE_PROGRESS, "looking at the schema");
        json_t *result = targets_learn(&recorded, task_files, &journal, &cause);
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
