/* `learn`: resolve, search, recount, publish. */
#include "base/interrupt.h"
#include "base/names.h"
#include "bias/domain.h"
#include "format/clause_text.h"
#include "learn/covering.h"
#include "run/publish.h"
#include "run/recount.h"
#include "run/run.h"
#include "run/validate.h"
#include "store/history.h"
#include "store/indexes.h"

typedef struct {
    Workspace *workspace;
    SearchSettings search;
    gboolean keep_candidates;
    Batch candidates;
    guint64 n_kept;

    const char *engine;
    Learned learned;
    Tally tally;
    Validation validation;
    Stats stats;
} Run;

static void run_clear(Run *run)
{
    batch_clear(&run->candidates);
    learned_clear(&run->learned);
    tally_clear(&run->tally);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)

static gboolean keep_candidate(const Clause *clause, Counts counts, guint rule, void *data,
                               GError **error)
{
    Run *run = data;
    g_autofree char *text = clause_text(clause);
    return history_add_candidate(&run->candidates, ++run->n_kept, rule, text, counts.positives,
                                 counts.negatives, error);
}

static SearchSettings search_settings(const Settings *settings, const Task *task,
                                      const Notes *notes)
{
    const Score *usual = score_find(task_is_on_table(task) ? "reliability" : "m-estimate");
    return (SearchSettings){
        .strategy = &STRATEGIES[settings->algorithm],
        .score = settings->score > 0 ? &SCORES[settings->score - 1] : usual,
        .beam = settings->beam,
        .max_depth = settings->max_depth,
        .lookahead =
            task_is_on_table(task) ? 0 : settings->lookahead, /* there a path is one step */
        .max_negatives = settings->max_negatives,
        .min_positives = settings->min_positives,
        .max_rules = settings->max_rules,
        .seed = settings->seed,
        .deadline = G_MAXINT64,
        .notes = notes,
    };
}

static gboolean search(Cover *cover, void *data, GError **error)
{
    Run *run = data;
    const Workspace *workspace = run->workspace;
    const Settings *settings = workspace->settings;
    const Counts total = cover_counts(cover, cover_all(cover));
    run->engine = cover_engine_name(cover);
    note(workspace->notes, NOTE_PROGRESS,
         "learning from %u positive and %u negative examples, with the %s engine", total.positives,
         total.negatives, run->engine);

    /* A rule for a single example only memorises it. But a bound on negatives asks for them all. */
    if (settings->min_positives == 0)
        run->search.min_positives =
            settings->max_negatives == UNBOUNDED ? MIN(total.positives, 2) : 1;
    run->validation = validation_plan(settings->folds, workspace->task, total);
    const gint64 share = settings->run_time > 0
                             ? (gint64)settings->run_time / (run->validation.n_tested + 1) + 1
                             : 0;
    run->search.deadline = share > 0 ? g_get_monotonic_time() + share : G_MAXINT64;
    if (run->keep_candidates) {
        run->search.on_candidate = keep_candidate;
        run->search.candidate_data = run;
        run->n_kept = 0;
        if (!history_start_candidates(&workspace->store, &run->candidates, error))
            return FALSE;
    }

    g_autoptr(GTimer) timer = g_timer_new();
    learned_clear(&run->learned);
    g_autoptr(Learner) learner = learner_new(cover, workspace->task, &run->search);
    if (!covering_learn(learner, cover_all(cover), &run->learned, error))
        return FALSE;
    if (run->learned.theory->len == 0)
        run->validation.n_tested = 0;
    if (!validation_run(&run->validation, learner, cover, workspace->task, &run->search, share,
                        error))
        return FALSE;
    run->stats.search = g_timer_elapsed(timer, NULL);
    run->stats.candidates = cover_candidates(cover);
    g_timer_start(timer);
    const gboolean ok = tally_count(cover, workspace->task, run->learned.theory, cover_all(cover),
                                    &run->tally, error) &&
                        (!run->keep_candidates || batch_flush(&run->candidates, error));
    run->stats.recount = g_timer_elapsed(timer, NULL);
    return ok;
}

static json_t *bound_json(guint bound)
{
    return bound == UNBOUNDED ? json_null() : json_integer(bound);
}

static json_t *settings_json(const Run *run)
{
    const SearchSettings *search = &run->search;
    return json_pack("{ss ss si si si so si so sb sI}", "algorithm", search->strategy->name,
                     "score", search->score->name, "beam", (int)search->beam, "max-depth",
                     (int)search->max_depth, "lookahead", (int)search->lookahead, "max-negatives",
                     bound_json(search->max_negatives), "min-positives", (int)search->min_positives,
                     "max-rules", bound_json(search->max_rules), "negation",
                     run->workspace->task->negation, "seed", (json_int_t)search->seed);
}

static json_t *result_json(const Run *run, const Publication *publication)
{
    const gboolean found = run->learned.theory->len > 0;
    return json_pack("{si ss ss? ss ss so so so so so}", "format", FORMAT_VERSION, "name",
                     publication->name, "view", found ? publication->view : NULL, "engine",
                     run->engine, "stopped", run->learned.stopped, "rules",
                     tally_rules_json(&run->tally, run->workspace->task, run->learned.theory,
                                      publication->rule_views),
                     "train", tally_matrix_json(run->tally.covered, run->tally.total), "held_out",
                     validation_json(&run->validation), "validation",
                     validation_summary_json(&run->validation), "stats",
                     tally_stats_json(&run->stats, pool_queries(run->workspace->pool)));
}

static gboolean provide_indexes(const Workspace *workspace, GError **error)
{
    IndexScope scope = workspace->settings->create_indexes ? INDEX_ALL : INDEX_LOADED;
    if (workspace->settings->dry_run)
        scope = INDEX_NONE;
    gboolean lacking = FALSE;
    return indexes_provide(workspace->db, workspace->task, scope, workspace->notes, &lacking,
                           error) &&
           (!lacking || pool_allow_hash_joins(workspace->pool, error));
}

json_t *run_learn(const Settings *settings, char *const *task_file, const Notes *notes,
                  GError **error)
{
    if (settings->folds == 1) {
        fail(error, ERROR_INPUT, "--folds is 0, or at least 2");
        return NULL;
    }
    g_autoptr(Workspace) workspace =
        workspace_open_task(settings, task_file[0], FALSE, notes, error);
    if (workspace == NULL)
        return NULL;
    g_auto(Publication) publication = {0};
    g_auto(Run) run = {.workspace = workspace,
                       .search = search_settings(settings, workspace->task, notes),
                       .keep_candidates = settings->keep_candidates && !settings->dry_run};
    if (!publication_prepare(&publication, workspace, error) ||
        !provide_indexes(workspace, error) ||
        !workspace_with_cover(workspace, search, &run, &run.stats.read, error))
        return NULL;
    if (run.learned.theory->len == 0)
        return result_json(&run, &publication);

    g_autoptr(GTimer) timer = g_timer_new();
    g_autoptr(Theory) ground =
        domain_ground_theory(workspace->task, workspace->db, run.learned.theory, error);
    if (ground == NULL || !recount(workspace, ground, &run.tally, error) || !interrupt_check(error))
        return NULL;
    run.stats.recount += g_timer_elapsed(timer, NULL);

    publication_name_rules(&publication, run.learned.theory);
    json_auto_t *result = result_json(&run, &publication);
    json_auto_t *used = settings_json(&run);
    const RunRecord record = {.task = workspace->task->text,
                              .settings = used,
                              .result = result,
                              .has_candidates = run.keep_candidates};
    return publication_write(&publication, ground, record, error) ? json_incref(result) : NULL;
}
