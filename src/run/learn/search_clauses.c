/* The search of a task with example tables: the clause learner, on all examples and on each fold.
 */
#include "base/deadline.h"
#include "base/document.h"
#include "format/rules/clause_text.h"
#include "learn/learner.h"
#include "run/learn/run.h"
#include "run/learn/validation.h"
#include "run/theory_file.h"

typedef struct {
    Run *run;
    SearchSettings settings;
    Learned learned;
} ClauseSearch;

static gboolean keep_milestone(const Milestone *milestone, void *run, GError **error)
{
    json_t *rules = json_array();
    for (guint i = 0; i < milestone->theory->len; i++) {
        g_autofree char *text = clause_text(theory_at(milestone->theory, i));
        json_array_append_new(rules, json_pack("{ss}", "clause", text));
    }
    json_auto_t *progress = json_pack("{so si}", "rules", rules, "given", (int)milestone->n_given);
    return checkpoint_save(&((const Run *)run)->checkpoint, progress, error);
}

static SearchSettings search_settings(Run *run)
{
    const Settings *settings = run->workspace->settings;
    return (SearchSettings){
        .strategy = &STRATEGIES[settings->algorithm],
        .score = settings->score > 0 ? &SCORES[settings->score - 1] : &SCORE_USUAL,
        .sprol = settings->sprol,
        .beam = settings->beam,
        .composes = settings->algorithm == 0 && settings->score == 0 &&
                    settings->max_negatives == UNBOUNDED,
        .max_depth = settings->max_depth > 0 ? settings->max_depth : USUAL_DEPTH,
        .max_length = settings->max_depth > 0 ? settings->max_depth : 2 * USUAL_DEPTH,
        .lookahead = settings->lookahead,
        .max_negatives = settings->max_negatives,
        .max_rules = settings->max_rules,
        .seed = settings->seed,
        .given = run->given,
        .notes = run->workspace->notes,
        .on_candidate = run_keeps_candidates(run) ? run_keep_candidate : NULL,
        .candidate_data = run,
        .on_milestone = keep_milestone,
        .milestone_data = run,
    };
}

/* Each fold gets `share` microseconds, or any time if that is 0. */
static gboolean validate(ClauseSearch *search, Learner *learner, Cover *cover, FoldPlan plan,
                         gint64 share, GError **error)
{
    const Workspace *workspace = search->run->workspace;
    guint confusion[4] = {0};
    Validation validation = {
        .plan = plan, .n_classes = 2, .confusion = confusion, .weights = (const double[]){1, 1}};
    g_autoptr(GPtrArray) folds = holdout_deal(cover, plan.n_folds, search->settings.seed);
    search->settings.notes = NULL;
    search->settings.on_candidate = NULL;
    search->settings.resumed = NULL;
    search->settings.on_milestone = NULL;
    for (guint i = 0; i < plan.n_tested; i++) {
        note(workspace->notes, NOTE_PROGRESS, "testing on held-out fold %u of %u", i + 1,
             plan.n_folds);
        search->settings.deadline = deadline_in(share);
        g_autoptr(Bitset) training = bitset_copy(cover_all(cover));
        bitset_subtract(training, folds->pdata[i]);
        g_auto(Learned) learned = {0};
        g_auto(Tally) tally = {0};
        if (!learner_learn(learner, training, &learned, error) ||
            !tally_count(cover, workspace->task, learned.theory, folds->pdata[i], &tally, error))
            return FALSE;
        confusion[0] += tally.covered.positives;
        confusion[1] += tally.total.positives - tally.covered.positives;
        confusion[2] += tally.covered.negatives;
        confusion[3] += tally.total.negatives - tally.covered.negatives;
        validation.n_rules += learned.theory->len;
    }
    validation_report(&validation, workspace->task, search->run->details);
    return TRUE;
}

static gboolean learn_on(Cover *cover, void *data, GError **error)
{
    ClauseSearch *search = data;
    Run *run = search->run;
    const Task *task = run->workspace->task;
    const Settings *settings = run->workspace->settings;
    g_autoptr(Bitset) examples_used = holdout_training(run->holdout, cover, settings->seed);
    const Counts total = run->tally.total = cover_counts(cover, examples_used);
    const json_t *saved = checkpoint_saved(&run->checkpoint);
    g_autoptr(Theory) resumed =
        saved != NULL ? theory_read_json(task, json_object_get(saved, "rules"), error) : NULL;
    const Milestone milestone = {resumed, (guint)document_count(saved, "given")};
    g_autofree char *examples =
        g_strdup_printf("%u positive and %u negative examples", total.positives, total.negatives);
    if ((saved != NULL && resumed == NULL) ||
        !run_begin(run, cover_engine_name(cover), examples, error))
        return FALSE;

    const FoldPlan plan =
        folds_asked(settings->folds != UNBOUNDED ? settings->folds : 0, cover_all(cover)->size);
    const gint64 share = run->run_time > 0 ? (gint64)run->run_time / (plan.n_tested + 1) + 1 : 0;
    search->settings = search_settings(run);
    search->settings.resumed = resumed != NULL ? &milestone : NULL;
    search->settings.deadline = deadline_in(share);
    /* A rule for a single example only memorises it. But a bound on negatives asks for them all. */
    const guint usual_least = settings->max_negatives == UNBOUNDED ? MIN(total.positives, 2) : 1;
    search->settings.min_positives =
        settings->min_positives > 0 ? settings->min_positives : usual_least;
    json_object_set_new(run->settings, "min-positives",
                        json_integer(search->settings.min_positives));

    g_autoptr(GTimer) timer = g_timer_new();
    learned_clear(&search->learned);
    g_autoptr(Learner) learner = learner_new(cover, task, &search->settings);
    if (!learner_learn(learner, examples_used, &search->learned, error) ||
        (plan.n_tested > 0 && search->learned.theory->len > 0 &&
         !validate(search, learner, cover, plan, share, error)))
        return FALSE;
    run->stats.search = g_timer_elapsed(timer, NULL);
    run->stats.candidates = cover_candidates(cover);
    g_timer_start(timer);
    const gboolean ok =
        tally_count(cover, task, search->learned.theory, examples_used, &run->tally, error);
    run->stats.recount = g_timer_elapsed(timer, NULL);
    return ok;
}

/* Counts the rules as the search saw them when it added each. */
static void tally_so_far(Tally *tally, const Learned *learned)
{
    const Counts total = tally->total;
    tally_clear(tally);
    *tally = (Tally){.rules = g_array_new(FALSE, TRUE, sizeof(RuleTally)),
                     .covered = learned->covered,
                     .total = total};
    g_array_set_size(learned->added, learned->theory->len);
    for (guint i = 0; i < learned->theory->len; i++) {
        const Counts added = g_array_index(learned->added, Counts, i);
        g_array_append_vals(tally->rules, &(RuleTally){added, added.positives, 0}, 1);
    }
}

gboolean search_clauses(Run *run, GError **error)
{
    ClauseSearch search = {.run = run};
    const gboolean ok =
        workspace_with_cover(run->workspace, learn_on, &search, &run->stats.read, error);
    if (search.learned.added != NULL) {
        if (!ok)
            tally_so_far(&run->tally, &search.learned);
        g_ptr_array_extend_and_steal(run->theory, g_steal_pointer(&search.learned.theory));
        run->stopped = g_steal_pointer(&search.learned.stopped);
    }
    learned_clear(&search.learned);
    return ok;
}
