/* `learn`: resolve, search, recount, publish. */
#include "run/classify.h"
#include "run/run.h"
#include "run/targets.h"

static json_t *learn_one(const Settings *settings, const char *task_file, const Notes *notes,
                         GError **error)
{
    g_autoptr(Workspace) workspace = workspace_open_task(settings, task_file, FALSE, notes, error);
    g_auto(Publication) publication = {0};
    g_auto(Study) study = {0};
    if (workspace == NULL || !publication_prepare(&publication, workspace, error) ||
        !study_init(&study, workspace, error))
        return NULL;
    if (workspace->task->subject.classifier != NULL)
        return classify_learn(&study, &publication, error);
    return study_search(&study, error) ? study_publish(&study, &publication, error) : NULL;
}

json_t *run_learn(const Settings *settings, char *const *task_files, const Notes *notes,
                  GError **error)
{
    if (settings->folds == 1) {
        fail(error, ERROR_INPUT, "--folds is 0, or at least 2");
        return NULL;
    }
    return task_files[0] != NULL && task_files[1] != NULL
               ? targets_learn(settings, task_files, notes, error)
               : learn_one(settings, task_files[0], notes, error);
}
