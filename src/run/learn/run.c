#include "run/learn/run.h"

#include "base/interrupt.h"
#include "bias/domain.h"
#include "format/rules/clause_text.h"
#include "format/rules/words.h"
#include "learn/search.h"
#include "run/confusion.h"
#include "run/helpers.h"
#include "run/learn/doubts.h"
#include "run/learn/invention.h"
#include "run/newcomers.h"
#include "run/recount.h"
#include "run/scorecard.h"
#include "run/theory_file.h"
#include "store/indexes.h"

void run_clear(Run *run)
{
    g_clear_pointer(&run->given, g_ptr_array_unref);
    g_clear_pointer(&run->theory, g_ptr_array_unref);
    g_free(run->stopped);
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

static json_t *bound_json(guint bound)
{
    return bound == UNBOUNDED ? json_null() : json_integer(bound);
}

static json_t *settings_json(const Settings *settings, const Task *task)
{
    const SprolSettings *sprol = &settings->sprol;
    json_t *json =
        json_pack("{ss ss si si si so si so sb sI si s[iiii]}", "algorithm",
                  STRATEGIES[settings->algorithm].name, "score",
                  settings->score > 0 ? SCORES[settings->score - 1].name : SCORE_USUAL.name, "beam",
                  (int)settings->beam, "max-depth",
                  (int)(settings->max_depth > 0 ? settings->max_depth : USUAL_DEPTH), "lookahead",
                  (int)settings->lookahead, "max-negatives", bound_json(settings->max_negatives),
                  "min-positives", (int)settings->min_positives, "max-rules",
                  bound_json(settings->max_rules), "negation", task->negation, "seed",
                  (json_int_t)settings->seed, "sample", (int)settings->sample, "sprol",
                  (int)sprol->k, (int)sprol->alpha, (int)sprol->beta, (int)sprol->r);
    if (settings->positives_only)
        json_object_set_new(json, "positives-only", json_true());
    if (settings->invent)
        json_object_set_new(json, "invent", json_true());
    if (task_is_on_table(task))
        json_object_update_new(
            json,
            json_pack("{sf sb so ss ss?}", "min-precision", settings->min_precision, "scorecard",
                      settings->scorecard != TOGGLE_OFF, "folds", bound_json(settings->folds),
                      "split", SPLIT_NAMES[settings->split], "group", settings->group));
    return json;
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

/* A bound on the negatives asks for rules for all positives, even for single ones. */
guint run_least_positives(const Settings *settings, guint n_positives)
{
    if (settings->min_positives > 0)
        return settings->min_positives;
    return settings->max_negatives == UNBOUNDED ? MIN(n_positives, USUAL_LEAST_POSITIVES) : 1;
}

static gboolean check_positives_only(const Settings *settings, const Task *task, GError **error)
{
    if (!settings->positives_only)
        return TRUE;
    if (task_is_on_table(task) || task->negatives.relation != NULL)
        return fail(error, ERROR_INPUT,
                    "--positives-only goes with a task file that has a PositiveTable line and no "
                    "NegativeTable line");
    return (settings->score == 0 && settings->max_negatives == UNBOUNDED) ||
           fail(error, ERROR_INPUT,
                "--positives-only has a score of its own, so it goes with neither --score nor "
                "--max-negatives");
}

static gboolean was_cut_short(const Run *run)
{
    return run->theory->len >= run->workspace->settings->max_rules ||
           (run->stopped != NULL && g_str_has_suffix(run->stopped, "(--run-time)"));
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

gboolean run_open(Run *run, Workspace *workspace, json_t *states, const char *command_task,
                  GError **error)
{
    const Settings *settings = workspace->settings;
    const Task *task = workspace->task;
    *run = (Run){.workspace = workspace,
                 .run_time = settings->run_time,
                 .settings = settings_json(settings, task),
                 .theory = theory_new(),
                 .details = json_pack("{sn sn}", "held_out", "validation")};
    if (!check_positives_only(settings, task, error))
        return FALSE;
    if (settings->min_precision > 0 && !task_is_on_table(task))
        return fail(
            error, ERROR_INPUT,
            "--min-precision goes with a task on a table; --max-negatives bounds other rules");
    if ((settings->split > SPLIT_RANDOM || settings->group != NULL) && !task_is_on_table(task))
        return fail(error, ERROR_INPUT,
                    "--group, and --split by group or time, go with a task on a table");
    if (settings->invent && task_is_on_table(task))
        return fail(
            error, ERROR_INPUT,
            "--invent goes with a task that has example tables, and not with one on a table");
    if (settings->split == SPLIT_RANDOM && settings->group != NULL)
        return fail(error, ERROR_INPUT, "--group does not go with --split random");
    const SearchIdentity identity = {command_task != NULL ? command_task : task->text, task->text,
                                     run->settings};
    return publication_prepare(&run->publication, workspace, error) &&
           (settings->from == NULL || read_given(run, settings->from, error)) &&
           provide_indexes(workspace, error) &&
           checkpoint_open(&run->checkpoint, workspace, &run->publication, states, &identity,
                           error);
}

gboolean run_search(Run *run, GError **error)
{
    const Workspace *workspace = run->workspace;
    return (task_is_on_table(workspace->task) ? search_table
            : workspace->settings->invent     ? search_with_invention
                                              : search_clauses)(run, error) &&
           (!run_keeps_candidates(run) || run->n_kept == 0 || batch_flush(&run->candidates, error));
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
                  run->engine, "stopped", run->stopped, "rules",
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
    if (run->theory->len == 0) {
        g_free(run->stopped);
        run->stopped =
            g_strdup("no rule keeps to the bounds on all rows; a larger --sample may find one");
    }
    return recounted(run, error);
}

json_t *run_publish(Run *run, json_t *warnings, GError **error)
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

json_t *run_so_far(Run *run)
{
    g_free(run->stopped);
    run->stopped = g_strdup("interrupted");
    run->engine = run->engine != NULL ? run->engine : "none";
    g_clear_pointer(&run->publication.rule_views, g_ptr_array_unref);
    json_object_del(run->details, "scorecard");
    json_t *result = result_of(run);
    json_object_set_new(result, "interrupted", json_true());
    return result;
}
