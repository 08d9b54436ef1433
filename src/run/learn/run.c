#include "run/learn/run.h"

#include "format/rules/clause_text.h"
#include "logic/helper.h"
#include "run/learn/options.h"
#include "run/theory_file.h"
#include "store/indexes.h"

void run_clear(Run *run)
{
    g_clear_pointer(&run->given, g_ptr_array_unref);
    g_clear_pointer(&run->theory, g_ptr_array_unref);
    json_decref(run->settings);
    json_decref(run->details);
    batch_clear(&run->candidates);
    tally_clear(&run->tally);
    publication_clear(&run->publication);
    workspace_close(run->workspace);
    *run = (Run){0};
}

gboolean run_keeps_candidates(const Run *run)
{
    const Settings *settings = run->workspace->settings;
    return settings->keep_candidates && !settings->dry_run &&
           run->workspace->task->subject.classifier == NULL;
}

gboolean run_keep_candidate(const Clause *clause, Counts counts, guint rule, void *run,
                            GError **error)
{
    g_autofree char *text = clause_text(clause);
    return history_add_candidate(&((Run *)run)->candidates, ++((Run *)run)->n_kept, rule, text,
                                 counts.positives, counts.negatives, error);
}

gboolean run_begin(Run *run, const char *engine, const char *examples, GError **error)
{
    run->engine = engine;
    run->n_kept = 0;
    note(run->workspace->notes, NOTE_PROGRESS, "learning from %s, with the %s engine", examples,
         engine);
    return !run_keeps_candidates(run) ||
           history_start_candidates(&run->workspace->store, &run->candidates, error);
}

gboolean run_flush_candidates(Run *run, GError **error)
{
    return run->n_kept == 0 || batch_flush(&run->candidates, error);
}

static gboolean provide_indexes(const Workspace *workspace, GError **error)
{
    IndexScope scope = workspace->settings->create_indexes ? INDEX_ALL : INDEX_LOADED;
    if (workspace->settings->dry_run)
        scope = INDEX_NONE;
    guint tuning = 0;
    return indexes_provide(workspace->db, workspace->task, scope, workspace->notes, &tuning,
                           error) &&
           pool_tune(workspace->pool, tuning, error) &&
           (workspace->replicas == NULL || pool_tune(workspace->replicas, tuning, error));
}

static gboolean read_given(Run *run, const char *path, GError **error)
{
    const Task *task = run->workspace->task;
    if (task->subject.classifier != NULL)
        return fail(error, ERROR_INPUT, "--from does not go with several classes");
    if ((run->given = theory_read_file(run->workspace, path, error)) == NULL)
        return FALSE;
    g_autoptr(Theory) group = theory_group(run->given);
    if (group->len > run->given->len)
        return fail(error, ERROR_INPUT,
                    "%s has a recursive helper, and --from cannot repair the rules around one; "
                    "'hornview score' counts them, and 'hornview load' makes views of them",
                    path);
    theory_put_base_first(run->given);
    return !theory_is_recursive(run->given) || task->recursive ||
           fail(error, ERROR_INPUT,
                "%s has a recursive rule, so the task's target line needs a '+' at its end", path);
}

gboolean run_open(Run *run, Workspace *workspace, json_t *states, const char *command_task,
                  GError **error)
{
    const Settings *settings = workspace->settings;
    const Task *task = workspace->task;
    *run = (Run){.workspace = workspace,
                 .run_time = settings->run_time,
                 .settings = options_json(settings, task),
                 .theory = theory_new(),
                 .details = json_pack("{sn sn}", "held_out", "validation")};
    const SearchIdentity identity = {command_task != NULL ? command_task : task->text, task->text,
                                     run->settings};
    return options_check(settings, task, error) &&
           publication_prepare(&run->publication, workspace, error) &&
           (settings->from == NULL || read_given(run, settings->from, error)) &&
           provide_indexes(workspace, error) &&
           checkpoint_open(&run->checkpoint, workspace, &run->publication, states, &identity,
                           error);
}
