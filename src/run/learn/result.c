#include "run/learn/result.h"

#include "base/interrupt.h"
#include "bias/domain.h"
#include "format/words/words.h"
#include "run/confusion.h"
#include "run/helpers.h"
#include "run/learn/table/doubts.h"
#include "run/newcomers.h"
#include "run/recount.h"
#include "run/scorecard.h"

static gboolean was_cut_short(const Run *run)
{
    return run->theory->len >= run->workspace->settings->max_rules || run->stopped.out_of_time;
}

/* A tuple that is only missing from the positives counts as a negative, which may be wrong. */
static void speak_of_closed_world(const Run *run)
{
    const Workspace *workspace = run->workspace;
    const Tally *tally = &run->tally;
    if (task_is_on_table(workspace->task) || workspace->task->negatives.relation != NULL)
        return;
    if (workspace->settings->positives_only && tally->covered.negatives > 0)
        note(workspace->notes, NOTE_INFO,
             "with --positives-only, the negatives in the counts are tuples that are not listed: "
             "the rules predict that those which they cover are true");
    else if (!workspace->settings->positives_only && !was_cut_short(run) &&
             2 * (guint64)(tally->total.positives - tally->covered.positives +
                           tally->covered.negatives) >
                 tally->total.positives)
        note(workspace->notes, NOTE_WARNING,
             "every tuple that is not in %s was taken to be false, and no good theory fits that; "
             "if the table holds only some of the true tuples, add --positives-only",
             workspace->task->positives.relation->table);
}

static json_t *query_to_try(const Run *run, const char *scorecard_view)
{
    const Workspace *workspace = run->workspace;
    const char *schema = workspace->settings->into != NULL ? workspace->store.schema : NULL;
    g_autofree char *query =
        sql_format(workspace->db->dialect, "SELECT * FROM %T%s LIMIT 10", schema,
                   scorecard_view != NULL ? scorecard_view : run->publication.view,
                   scorecard_view != NULL ? " ORDER BY prediction DESC" : "");
    return json_string(query);
}

static json_t *result_of(const Run *run)
{
    const Task *task = run->workspace->task;
    const Publication *publication = &run->publication;
    json_t *result =
        json_pack("{si ss ss? ss ss so so}", "format", FORMAT_VERSION, "name", publication->name,
                  "view", publication->rule_views != NULL ? publication->view : NULL, "engine",
                  run->engine, "stopped", run->stopped.why, "rules",
                  tally_rules_json(&run->tally, task, run->theory, publication->rule_views),
                  "train", tally_matrix_json(run->tally.covered, run->tally.total));
    g_autofree char *question = words_question(task);
    json_object_set_new(result, "question", json_string(question));
    json_object_set_new(result, "helpers",
                        helpers_json(run->theory, publication->rule_views != NULL));
    if (run->tally.confusion != NULL)
        confusion_report(result, "train", task->subject.classes, run->tally.confusion);
    if (run->tally.has_sums)
        json_object_set_new(result, "value", tally_value_json(&run->tally, task));
    if (run->workspace->settings->positives_only)
        json_object_set_new(result, "positives_only", json_true());
    json_object_update(result, run->details);
    if (publication->rule_views != NULL)
        json_object_set_new(result, "query", query_to_try(run, scorecard_view_of(result)));
    json_object_set_new(result, "stats",
                        tally_stats_json(&run->stats, workspace_queries(run->workspace)));
    return result;
}

/* A rule that kept to the bounds on a sample of a table may not on all its rows. */
static gboolean drop_out_of_bounds(Run *run)
{
    const Settings *settings = run->workspace->settings;
    const guint before = run->theory->len;
    for (guint i = before;
         i-- > 0 && task_is_on_table(run->workspace->task) && run->tally.confusion == NULL;) {
        const Counts counts = tally_rule(&run->tally, i)->counts;
        if (counts.negatives <= settings->max_negatives &&
            counts.positives >= settings->min_precision * (counts.positives + counts.negatives))
            continue;
        note(run->workspace->notes, NOTE_WARNING,
             "dropped a rule that covers %u positives and %u negatives of all rows, which is "
             "outside %s",
             counts.positives, counts.negatives,
             counts.negatives > settings->max_negatives ? "--max-negatives" : "--min-precision");
        g_ptr_array_remove_index(run->theory, i);
        g_array_remove_index(run->tally.rules, i);
    }
    return run->theory->len < before;
}

/* The theory, with every head variable bound, once the server has counted it. */
static Theory *recounted(Run *run, GError **error)
{
    const Workspace *workspace = run->workspace;
    g_autoptr(Theory) ground =
        domain_ground_theory(workspace->task, workspace->db, run->theory, error);
    if (ground == NULL || (ground->len > 0 && !recount(workspace, ground, &run->tally, error)))
        return NULL;
    if (!drop_out_of_bounds(run))
        return g_steal_pointer(&ground);
    run->tally.covered = (Counts){0, 0};
    if (run->theory->len == 0)
        run->stopped =
            stop_because("no rule keeps to the bounds on all rows; a larger --sample may find one");
    return recounted(run, error);
}

json_t *result_publish(Run *run, json_t *warnings, GError **error)
{
    const Workspace *workspace = run->workspace;
    g_autoptr(GTimer) timer = g_timer_new();
    if (run->theory->len > 0)
        note(workspace->notes, NOTE_PROGRESS, "counting the rules' rows on the server");
    g_autoptr(Theory) ground =
        helpers_compile(workspace, run->theory, error) ? recounted(run, error) : NULL;
    if (ground == NULL)
        return NULL;
    run->stats.recount += g_timer_elapsed(timer, NULL);
    speak_of_closed_world(run);
    if (ground->len > 0)
        publication_name_rules(&run->publication, run->theory);
    else if (task_is_on_table(workspace->task))
        json_object_set_new(run->details, "scorecard", json_null());
    json_auto_t *result = result_of(run);
    if (ground->len > 0 && task_is_on_table(workspace->task)) {
        doubt_figures(result, workspace->notes);
        if (!newcomers_mark(workspace, result, error))
            return NULL;
    }
    json_object_set(result, "warnings", warnings);
    if (workspace->db->schema != workspace->store.schema)
        json_object_set_new(run->settings, "data", json_string(workspace->db->schema));
    const RunRecord record = {.task = workspace->task->text,
                              .settings = run->settings,
                              .result = result,
                              .has_candidates = run->n_kept > 0};
    return ground->len == 0 ||
                   (interrupt_check(error) &&
                    publication_write(&run->publication, workspace->task, ground, record, error))
               ? json_incref(result)
               : NULL;
}

json_t *result_so_far(Run *run)
{
    run->stopped = stop_because("interrupted");
    run->engine = run->engine != NULL ? run->engine : "none";
    g_clear_pointer(&run->publication.rule_views, g_ptr_array_unref);
    json_object_del(run->details, "scorecard");
    json_t *result = result_of(run);
    json_object_set_new(result, "interrupted", json_true());
    return result;
}
