#include "run/learn/study.h"

#include "base/deadline.h"
#include "base/interrupt.h"
#include "bias/domain.h"
#include "format/rules/clause_text.h"
#include "run/recount.h"
#include "run/theory_file.h"
#include "store/indexes.h"

enum { SEARCHED_DEPTH = 6 };

void study_clear(Study *study)
{
    g_clear_pointer(&study->given, g_ptr_array_unref);
    batch_clear(&study->candidates);
    learned_clear(&study->learned);
    tally_clear(&study->tally);
}

static gboolean keeps_candidates(const Study *study)
{
    const Settings *settings = study->workspace->settings;
    return settings->keep_candidates && !settings->dry_run &&
           study->workspace->task->subject.classifier == NULL;
}

static gboolean keep_candidate(const Clause *clause, Counts counts, guint rule, void *data,
                               GError **error)
{
    Study *study = data;
    g_autofree char *text = clause_text(clause);
    return history_add_candidate(&study->candidates, ++study->n_kept, rule, text, counts.positives,
                                 counts.negatives, error);
}

static SearchSettings search_settings(const Settings *settings, const Task *task,
                                      const Notes *notes)
{
    const Score *usual = task_is_on_table(task) ? score_find("reliability") : &SCORE_USUAL;
    return (SearchSettings){
        .strategy = &STRATEGIES[settings->algorithm],
        .score = settings->score > 0 ? &SCORES[settings->score - 1] : usual,
        .sprol = settings->sprol,
        .beam = settings->beam,
        .composes = settings->algorithm == 0 && settings->score == 0 &&
                    settings->max_negatives == UNBOUNDED && !task_is_on_table(task),
        .max_depth = settings->max_depth > 0 ? settings->max_depth : SEARCHED_DEPTH,
        .max_length = settings->max_depth > 0 ? settings->max_depth : 2 * SEARCHED_DEPTH,
        .lookahead =
            task_is_on_table(task) ? 0 : settings->lookahead, /* there a path is one step */
        .max_negatives = settings->max_negatives,
        .min_positives = settings->min_positives,
        .max_rules = settings->max_rules,
        .seed = settings->seed,
        .deadline = NO_DEADLINE,
        .notes = notes,
    };
}

gint64 study_begin(Study *study, Cover *cover, guint n_searches)
{
    const Workspace *workspace = study->workspace;
    const Settings *settings = workspace->settings;
    const Counts total = cover_counts(cover, cover_all(cover));
    study->engine = cover_engine_name(cover);
    study->tally.total = total;
    note(workspace->notes, NOTE_PROGRESS,
         "learning from %u positive and %u negative examples, with the %s engine", total.positives,
         total.negatives, study->engine);
    /* A rule for a single example only memorises it. But a bound on negatives asks for them all. */
    if (settings->min_positives == 0)
        study->search.min_positives =
            settings->max_negatives == UNBOUNDED ? MIN(total.positives, 2) : 1;
    const gint64 share = study->run_time > 0 ? (gint64)study->run_time / n_searches + 1 : 0;
    study->search.deadline = deadline_in(share);
    return share;
}

static gboolean search(Cover *cover, void *data, GError **error)
{
    Study *study = data;
    const Workspace *workspace = study->workspace;
    study->validation = validation_plan(workspace->settings->folds, workspace->task,
                                        cover_counts(cover, cover_all(cover)));
    const gint64 share = study_begin(study, cover, study->validation.n_tested + 1);
    if (keeps_candidates(study)) {
        study->search.on_candidate = keep_candidate;
        study->search.candidate_data = study;
        study->n_kept = 0;
        if (!history_start_candidates(&workspace->store, &study->candidates, error))
            return FALSE;
    }

    g_autoptr(GTimer) timer = g_timer_new();
    learned_clear(&study->learned);
    g_autoptr(Learner) learner = learner_new(cover, workspace->task, &study->search);
    if (!learner_learn(learner, cover_all(cover), &study->learned, error))
        return FALSE;
    if (study->learned.theory->len == 0)
        study->validation.n_tested = 0;
    if (!validation_run(&study->validation, learner, cover, workspace->task, &study->search, share,
                        error))
        return FALSE;
    study->stats.search = g_timer_elapsed(timer, NULL);
    study->stats.candidates = cover_candidates(cover);
    g_timer_start(timer);
    const gboolean ok = tally_count(cover, workspace->task, study->learned.theory, cover_all(cover),
                                    &study->tally, error) &&
                        (!keeps_candidates(study) || batch_flush(&study->candidates, error));
    study->stats.recount = g_timer_elapsed(timer, NULL);
    return ok;
}

static json_t *bound_json(guint bound)
{
    return bound == UNBOUNDED ? json_null() : json_integer(bound);
}

json_t *study_settings(const Study *study)
{
    const SearchSettings *search = &study->search;
    return json_pack(
        "{ss ss si si si so si so sb sI si s[iiii]}", "algorithm", search->strategy->name, "score",
        search->score->name, "beam", (int)search->beam, "max-depth", (int)search->max_depth,
        "lookahead", (int)search->lookahead, "max-negatives", bound_json(search->max_negatives),
        "min-positives", (int)search->min_positives, "max-rules", bound_json(search->max_rules),
        "negation", study->workspace->task->negation, "seed", (json_int_t)search->seed, "sample",
        (int)study->workspace->settings->sample, "sprol", (int)search->sprol.k,
        (int)search->sprol.alpha, (int)search->sprol.beta, (int)search->sprol.r);
}

json_t *study_result(const Study *study, const Publication *publication)
{
    const gboolean found = study->learned.theory->len > 0;
    return json_pack("{si ss ss? ss ss so so so so so}", "format", FORMAT_VERSION, "name",
                     publication->name, "view", found ? publication->view : NULL, "engine",
                     study->engine, "stopped", study->learned.stopped, "rules",
                     tally_rules_json(&study->tally, study->workspace->task, study->learned.theory,
                                      publication->rule_views),
                     "train", tally_matrix_json(study->tally.covered, study->tally.total),
                     "held_out", validation_json(&study->validation), "validation",
                     validation_summary_json(&study->validation), "stats",
                     tally_stats_json(&study->stats, workspace_queries(study->workspace)));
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

gboolean study_init(Study *study, Workspace *workspace, GError **error)
{
    const Settings *settings = workspace->settings;
    *study = (Study){.workspace = workspace,
                     .search = search_settings(settings, workspace->task, workspace->notes),
                     .run_time = settings->run_time};
    if (settings->from != NULL) {
        if (workspace->task->subject.classifier != NULL)
            return fail(error, ERROR_INPUT, "--from does not go with several classes");
        if ((study->search.given = study->given =
                 theory_read_file(workspace, settings->from, error)) == NULL)
            return FALSE;
        theory_put_base_first(study->given);
        if (theory_is_recursive(study->given) && !workspace->task->recursive)
            return fail(error, ERROR_INPUT,
                        "%s has a recursive rule, so the task's target line needs a '+' at its end",
                        settings->from);
    }
    return provide_indexes(workspace, error);
}

gboolean study_search(Study *study, GError **error)
{
    return workspace_with_cover(study->workspace, search, study, &study->stats.read, error);
}

gboolean study_write(const Study *study, const Publication *publication, const Theory *ground,
                     json_t *result, GError **error)
{
    json_auto_t *used = study_settings(study);
    const Workspace *workspace = study->workspace;
    if (workspace->db->schema != workspace->store.schema)
        json_object_set_new(used, "data", json_string(workspace->db->schema));
    const RunRecord record = {.task = study->workspace->task->text,
                              .settings = used,
                              .result = result,
                              .has_candidates = keeps_candidates(study)};
    return interrupt_check(error) && publication_write(publication, ground, record, error);
}

json_t *study_publish(Study *study, Publication *publication, GError **error)
{
    const Workspace *workspace = study->workspace;
    if (study->learned.theory->len == 0)
        return study_result(study, publication);
    g_autoptr(GTimer) timer = g_timer_new();
    g_autoptr(Theory) ground =
        domain_ground_theory(workspace->task, workspace->db, study->learned.theory, error);
    if (ground == NULL || !recount(workspace, ground, &study->tally, error))
        return NULL;
    study->stats.recount += g_timer_elapsed(timer, NULL);
    publication_name_rules(publication, study->learned.theory);
    json_auto_t *result = study_result(study, publication);
    return study_write(study, publication, ground, result, error) ? json_incref(result) : NULL;
}

json_t *study_so_far(Study *study, const Publication *publication)
{
    Learned *learned = &study->learned;
    if (learned->added == NULL) {
        learned_clear(learned);
        *learned = learned_new();
    }
    if (study->tally.rules == NULL || study->tally.rules->len != learned->theory->len) {
        const Counts total = study->tally.total;
        tally_clear(&study->tally);
        study->tally = (Tally){.rules = g_array_new(FALSE, TRUE, sizeof(RuleTally)),
                               .covered = learned->covered,
                               .total = total};
        g_array_set_size(learned->added, learned->theory->len);
        for (guint i = 0; i < learned->theory->len; i++) {
            const Counts added = g_array_index(learned->added, Counts, i);
            g_array_append_vals(study->tally.rules, &(RuleTally){added, added.positives}, 1);
        }
    }
    g_free(learned->stopped);
    learned->stopped = g_strdup("interrupted");
    study->engine = study->engine != NULL ? study->engine : "none";
    study->validation.n_tested = 0;
    json_t *result = study_result(study, &(Publication){.name = publication->name});
    json_object_set_new(result, "interrupted", json_true());
    return result;
}
