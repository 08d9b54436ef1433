#include "run/learn/clauses/search.h"

#include "base/deadline.h"
#include "base/document.h"
#include "format/rules/clause_text.h"
#include "run/learn/clauses/folds.h"
#include "run/learn/clauses/holdout.h"
#include "run/learn/options.h"
#include "run/theory_file.h"

typedef struct {
    Run *run;
    guint n_folds;
    guint64 run_time;
    Cover *cover;
    Learned learned;
} ClauseSearch;

static gboolean keep_milestone(const Milestone *milestone, void *data, GError **error)
{
    const ClauseSearch *search = data;
    json_t *rules = json_array();
    for (guint i = 0; i < milestone->theory->len; i++) {
        g_autofree char *text = clause_text(theory_at(milestone->theory, i));
        json_array_append_new(rules, json_pack("{ss}", "clause", text));
    }
    json_auto_t *progress = json_pack("{so si}", "rules", rules, "given", (int)milestone->n_given);
    cover_hold_connection(search->cover);
    const gboolean ok = checkpoint_save(&search->run->checkpoint, progress, error);
    cover_release_connection(search->cover);
    return ok;
}

static gboolean keep_candidate(const Clause *clause, Counts counts, guint rule, void *data,
                               GError **error)
{
    const ClauseSearch *search = data;
    cover_hold_connection(search->cover);
    const gboolean ok = run_keep_candidate(clause, counts, rule, search->run, error);
    cover_release_connection(search->cover);
    return ok;
}

static SearchSettings search_settings(ClauseSearch *search)
{
    const Run *run = search->run;
    SearchSettings settings =
        options_for_clauses(run->workspace->settings, run->tally.total.positives);
    settings.given = run->given;
    settings.notes = run->workspace->notes;
    settings.on_candidate = run_keeps_candidates(run) ? keep_candidate : NULL;
    settings.on_milestone = keep_milestone;
    settings.candidate_data = settings.milestone_data = search;
    return settings;
}

static gboolean learn_on(Cover *cover, void *data, GError **error)
{
    ClauseSearch *search = data;
    Run *run = search->run;
    const Task *task = run->workspace->task;
    const Counts total = run->tally.total = cover_counts(cover, cover_all(cover));
    const json_t *saved = checkpoint_saved(&run->checkpoint);
    g_autoptr(Theory) resumed =
        saved != NULL ? theory_read_json(task, json_object_get(saved, "rules"), error) : NULL;
    const Milestone milestone = {resumed, (guint)document_count(saved, "given")};
    g_autofree char *examples =
        g_strdup_printf("%u positive and %u negative examples", total.positives, total.negatives);
    if ((saved != NULL && resumed == NULL) ||
        !run_begin(run, cover_engine_name(cover), examples, error))
        return FALSE;

    const FoldPlan plan = folds_asked(search->n_folds, total.positives + total.negatives);
    const gint64 share =
        search->run_time > 0 ? (gint64)search->run_time / clause_folds_rounds(cover, plan) + 1 : 0;
    search->cover = cover;
    SearchSettings settings = search_settings(search);
    settings.resumed = resumed != NULL ? &milestone : NULL;
    settings.deadline = deadline_in(share);
    json_object_set_new(run->settings, "min-positives", json_integer(settings.min_positives));

    g_autoptr(GTimer) timer = g_timer_new();
    learned_clear(&search->learned);
    g_autoptr(Learner) learner = learner_new(cover, task, &settings);
    if (!(plan.n_tested > 0 ? clause_folds_learn(run, learner, plan, share, &search->learned, error)
                            : learner_learn(learner, cover_all(cover), &search->learned, error)))
        return FALSE;
    run->stats.search = g_timer_elapsed(timer, NULL);
    run->stats.candidates = cover_candidates(cover);
    g_timer_start(timer);
    const gboolean ok =
        tally_count(cover, task, search->learned.theory, cover_all(cover), &run->tally, error);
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

static gboolean search_with(Run *run, guint n_folds, guint64 run_time, GError **error)
{
    ClauseSearch search = {.run = run, .n_folds = n_folds, .run_time = run_time};
    const gboolean ok =
        workspace_with_cover(run->workspace, learn_on, &search, &run->stats.read, error);
    if (search.learned.added != NULL) {
        if (!ok)
            tally_so_far(&run->tally, &search.learned);
        g_ptr_array_extend_and_steal(run->theory, g_steal_pointer(&search.learned.theory));
        run->stopped = search.learned.stopped;
    }
    learned_clear(&search.learned);
    return ok;
}

gboolean search_clauses(Run *run, GError **error)
{
    return search_with(run, holdout_count(run->workspace->settings), run->run_time, error);
}

gboolean search_clauses_without_folds(Run *run, guint64 run_time, GError **error)
{
    return search_with(run, 0, run_time, error);
}
