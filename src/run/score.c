/* `score`: the counts of rules that the user gives. */
#include "base/names.h"
#include "format/rules/rules.h"
#include "logic/typecheck.h"
#include "run/helpers.h"
#include "run/run.h"
#include "run/tally.h"
#include "run/theory_file.h"
#include "run/workspace.h"
#include "store/history.h"

typedef struct {
    const Task *task;
    const Theory *theory;
    const char *engine;
    Tally tally;
    Stats stats;
} Scoring;

static gboolean count(Cover *cover, void *data, GError **error)
{
    Scoring *scoring = data;
    g_autoptr(GTimer) timer = g_timer_new();
    scoring->engine = cover_engine_name(cover);
    const gboolean ok = tally_count(cover, scoring->task, scoring->theory, cover_all(cover),
                                    &scoring->tally, error);
    scoring->stats.recount = g_timer_elapsed(timer, NULL);
    return ok;
}

json_t *run_score(const Settings *settings, char *const *task_and_rules, const Notes *notes,
                  GError **error)
{
    g_autoptr(Workspace) workspace =
        workspace_open_task(settings, task_and_rules[0], FALSE, notes, error);
    if (workspace != NULL && workspace->task->subject.classifier != NULL) {
        fail(error, ERROR_INPUT,
             "'score' counts one class against the rest; put a POSITIVE line in place of the CLASS "
             "line");
        return NULL;
    }
    g_autoptr(Theory) theory =
        workspace != NULL ? theory_read_file(workspace, task_and_rules[1], error) : NULL;
    if (theory == NULL)
        return NULL;
    workspace->task->recursive = theory_is_recursive(theory);
    Scoring scoring = {
        .task = workspace->task, .theory = theory, .stats = {.candidates = theory->len}};
    json_t *result = NULL;
    if (workspace_with_cover(workspace, count, &scoring, &scoring.stats.read, error))
        result =
            json_pack("{si ss ss ss so so so sn so}", "format", FORMAT_VERSION, "name",
                      workspace->task->target.relation->predicate, "engine", scoring.engine,
                      "stopped", "the given rules are counted", "rules",
                      tally_rules_json(&scoring.tally, workspace->task, theory, NULL), "helpers",
                      helpers_json(theory, FALSE), "train",
                      tally_matrix_json(scoring.tally.covered, scoring.tally.total), "held_out",
                      "stats", tally_stats_json(&scoring.stats, workspace_queries(workspace)));
    tally_clear(&scoring.tally);
    return result;
}
