#include "run/learn/table/search.h"

#include "base/deadline.h"
#include "base/document.h"
#include "base/interrupt.h"
#include "format/rules/clause_text.h"
#include "run/learn/options.h"
#include "run/learn/table/diagnosis.h"
#include "run/learn/table/doubts.h"
#include "run/learn/table/folds.h"
#include "run/learn/table/model_json.h"
#include "run/scorecard.h"
#include "run/theory_file.h"
#include "table/agreement.h"
#include "table/attributes/writer.h"

enum { USUAL_SAMPLE = 50000, SAID_OMISSIONS = 5 };

/* On the matrix, `foil` is greedy, and the bottom-up strategies generalise from positives that they
 * draw. */
static void choose_strategy(RuleSetSettings *rules, const Settings *settings)
{
    enum { DRAWS = 8, SPROL_DRAWS = 5 };
    const Algorithm algorithm = settings->algorithm;
    rules->seeding = (Seeding){0, 1};
    if (algorithm == ALGORITHM_FOIL)
        rules->space.beam = 1;
    else if (algorithm == ALGORITHM_SPROL)
        rules->seeding = (Seeding){2, MAX(settings->sprol.k / SPROL_DRAWS, 1)};
    else if (STRATEGIES[algorithm].bottom_up)
        rules->seeding = (Seeding){algorithm == ALGORITHM_LGG ? 2 : 1, DRAWS};
}

static TableSettings table_settings(Run *run)
{
    const Workspace *workspace = run->workspace;
    const Settings *settings = workspace->settings;
    TableSettings table = {
        .rules = {.space = {.beam = settings->beam,
                            .max_length = options_depth(settings),
                            .threads = workspace_cores(workspace),
                            .n_judged = &run->stats.candidates},
                  .seed = settings->seed,
                  .score = settings->score > 0 ? &SCORES[settings->score - 1] : NULL,
                  .max_negatives = settings->max_negatives,
                  .min_positives = options_least_positives(settings, G_MAXUINT),
                  .min_precision = settings->min_precision,
                  .max_rules = settings->max_rules},
        .omissions = workspace->omissions,
        .notes = workspace->notes};
    choose_strategy(&table.rules, settings);
    return table;
}

typedef struct {
    Run *run;
    const TableExamples *examples;
    const Bitset *all;
    GHashTable *seen; /* the texts of the clauses */
    GError *error;    /* the first */
} Keeper;

static void keep_candidate(const Conjunction *candidate, guint rule, void *data)
{
    Keeper *keeper = data;
    g_autoptr(Clause) clause =
        writer_rule(keeper->examples->task, keeper->examples->book, candidate);
    g_autoptr(Bitset) covered = conjunction_cover(candidate, keeper->all);
    const guint positives = bitset_count_both(covered, keeper->examples->members[0]);
    if (keeper->error == NULL && g_hash_table_add(keeper->seen, clause_text(clause)))
        run_keep_candidate(clause, (Counts){positives, bitset_count(covered) - positives}, rule,
                           keeper->run, &keeper->error);
}

/* A given rule is kept if a rule covers just its examples, and repaired if most of its positives
 * are still covered. */
static void tell_fates(const Run *run, const GArray *given, const Model *model,
                       const Keeper *keeper)
{
    for (guint i = 0; i < given->len; i++) {
        g_autoptr(Bitset) own =
            conjunction_cover(&g_array_index(given, Conjunction, i), keeper->all);
        g_autoptr(Bitset) lost = bitset_both(own, keeper->examples->members[0]);
        const guint positives = bitset_count(lost);
        gboolean kept = FALSE;
        for (guint j = 0; j < model->votes->len; j++) {
            g_autoptr(Bitset) covered =
                conjunction_cover(&g_array_index(model->votes, Vote, j).rule, keeper->all);
            kept |= bitset_equal(own, covered);
            bitset_subtract(lost, covered);
        }
        g_autofree char *text = clause_text(theory_at(run->given, i));
        note(run->workspace->notes, NOTE_INFO, "%s %s",
             kept                                 ? "kept"
             : 2 * bitset_count(lost) < positives ? "repaired"
                                                  : "dropped",
             text);
    }
}

static void tell_omissions(const Workspace *workspace)
{
    guint n_said = 0;
    for (guint i = 0; i < workspace->omissions->len && n_said < SAID_OMISSIONS; i++) {
        const Omission *omission = &g_array_index(workspace->omissions, Omission, i);
        if (omission->matters)
            note(workspace->notes, NOTE_INFO, "left out %s: %s", omission->name, omission->why);
        n_said += omission->matters != FALSE;
    }
    if (workspace->omissions->len > n_said)
        note(workspace->notes, NOTE_INFO,
             "left out %u %stable%s, column%s or path%s, which --format json lists under left_out",
             workspace->omissions->len - n_said, n_said > 0 ? "more " : "",
             plural(workspace->omissions->len - n_said), plural(workspace->omissions->len - n_said),
             plural(workspace->omissions->len - n_said));
}

/* The rules go through their text, as they do after a crash, so that both ways give the same. */
static gboolean adopt(Run *run, const json_t *progress, gboolean sampled, GError **error)
{
    static const char *const details[] = {"scorecard", "joins", "left_out", "diagnosis"};
    const json_t *rules = json_object_get(progress, "rules");
    g_autoptr(Theory) theory = json_array_size(rules) > 0
                                   ? theory_read_json(run->workspace->task, rules, error)
                                   : theory_new();
    if (theory == NULL)
        return FALSE;
    g_ptr_array_set_size(run->theory, 0);
    g_ptr_array_extend_and_steal(run->theory, g_steal_pointer(&theory));
    tally_read_json(&run->tally, rules, json_object_get(progress, "train"));
    run->tally.partial = sampled;
    run->stopped = stop_because(document_text(progress, "stopped"));
    run->stopped.out_of_time = json_is_true(json_object_get(progress, "late"));
    for (gsize i = 0; i < G_N_ELEMENTS(details); i++)
        json_object_set(run->details, details[i], json_object_get(progress, details[i]));
    return TRUE;
}

/* Learns from all examples, and sets `progress` to what was found, even if a signal cuts that
 * short. */
static gboolean learn_all(Run *run, Matrix *matrix, TableSettings settings, gint64 deadline,
                          json_t **progress, GError **error)
{
    const Workspace *workspace = run->workspace;
    const TableExamples *examples = matrix_examples(matrix);
    g_autoptr(Bitset) all = bitset_new_range(examples->count, 0, examples->count);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Keeper keeper = {run, examples, all, seen, NULL};
    settings.rules.on_candidate = run_keeps_candidates(run) ? keep_candidate : NULL;
    settings.rules.candidate_data = &keeper;
    g_auto(Model) model = {0};
    const gboolean learned = table_learn(matrix, &settings, all, deadline, &model, error);
    g_autoptr(GError) unkept = keeper.error;
    *progress = model_json(workspace, &model, examples,
                           run->publication.has_scorecard ? run->publication.scorecard_view : NULL);
    json_object_set_new(*progress, "diagnosis",
                        model.votes->len == 0 ? diagnosis_json(workspace, matrix, &model)
                                              : json_null());
    json_object_set_new(*progress, "fit",
                        table_folds_fit(&model, examples, all, settings.clusters));
    if (!learned || !interrupt_check(error) || (unkept != NULL && !error_pass(error, &unkept)))
        return FALSE;
    if (settings.rules.given != NULL)
        tell_fates(run, settings.rules.given, &model, &keeper);
    json_object_set_new(*progress, "doubts", doubt_model(&model, matrix));
    g_auto(WeightedTheory) scorecard = {0};
    return scorecard_read(workspace->task, *progress, &scorecard, error) &&
           (scorecard.rules == NULL || agreement_check(workspace->db, examples, model.scorecard,
                                                       &scorecard, workspace->notes, error));
}

static char *describe(const TableExamples *examples)
{
    const guint first = bitset_count(examples->members[0]);
    g_autofree char *counts =
        examples->task->subject.classes != NULL
            ? g_strdup_printf("%u examples of %u classes", examples->count, examples->n_classes)
        : examples->amounts != NULL ? g_strdup_printf("%u examples", examples->count)
                                    : g_strdup_printf("%u positive and %u negative examples", first,
                                                      examples->count - first);
    return g_strconcat(examples->sampled ? "a sample of " : "", counts, NULL);
}

static gboolean learn_on(Run *run, Matrix *matrix, const Split *split, GError **error)
{
    const TableExamples *examples = matrix_examples(matrix);
    const gint64 deadline = deadline_in((gint64)run->run_time);
    TableSettings settings = table_settings(run);
    settings.clusters = split->grouping != NULL ? split->grouping->clusters : NULL;
    g_autoptr(GArray) given = g_array_new(FALSE, TRUE, sizeof(Conjunction));
    g_array_set_size(given, run->given != NULL ? run->given->len : 0);
    for (guint i = 0; run->given != NULL && i < given->len; i++) {
        if (!matrix_add_given(matrix, theory_at(run->given, i),
                              &g_array_index(given, Conjunction, i), error))
            return FALSE;
    }
    settings.rules.given = run->given != NULL ? given : NULL;
    const double share = 1.0 / (split->plan.n_tested + 1);
    json_auto_t *progress = json_incref(checkpoint_saved(&run->checkpoint));
    const gboolean learned =
        progress != NULL ||
        learn_all(run, matrix, settings, deadline_share(deadline, share), &progress, error);
    if (!adopt(run, progress, examples->sampled, learned ? error : NULL) || !learned)
        return FALSE;
    tell_omissions(run->workspace);
    const json_t *doubts = json_object_get(progress, "doubts");
    for (size_t i = 0; i < json_array_size(doubts); i++)
        note(run->workspace->notes, NOTE_WARNING, "%s",
             json_string_value(json_array_get(doubts, i)));
    if (run->theory->len == 0)
        diagnosis_tell(json_object_get(progress, "diagnosis"), run->workspace->notes);
    if (run->theory->len == 0 && split->grouping != NULL)
        note(run->workspace->notes, NOTE_INFO,
             "rows with the same %s tend to have the same label, so the evidence is counted by "
             "those %u groups and not by rows; '--split random' describes just these groups",
             split->grouping->name, split->grouping->n_parents);
    return run->theory->len == 0 ||
           table_folds_test(run, matrix, &settings, split, progress, deadline, error);
}

static gboolean learn_with(Workspace *workspace, gboolean in_memory, void *data, GError **error)
{
    Run *run = data;
    const Settings *settings = workspace->settings;
    const MatrixSetup setup = {
        .engine = in_memory ? &PATH_ENGINE_MEMORY : &PATH_ENGINE_SQL,
        .pool = workspace_readers(workspace),
        .task = workspace->task,
        .max_examples = settings->sample > 0 ? settings->sample : USUAL_SAMPLE,
        .threads = in_memory ? workspace_cores(workspace) : workspace_threads(workspace),
        .max_memory = workspace_memory(workspace),
        .seed = settings->seed,
        .notes = workspace->notes,
        .omissions = workspace->omissions};
    g_autoptr(GTimer) timer = g_timer_new();
    g_autoptr(Matrix) matrix = matrix_open(&setup, error);
    const SplitRequest request = {settings->split, settings->group, settings->folds,
                                  workspace->notes, workspace->omissions};
    g_auto(Split) split = {0};
    const gboolean read =
        matrix != NULL && split_choose(&split, pool_get(setup.pool, 0), matrix, &request, error);
    run->stats.read += g_timer_elapsed(timer, NULL);
    if (!read)
        return FALSE;
    if (matrix_examples(matrix)->sampled)
        omissions_add(workspace->omissions, FALSE, workspace->task->subject.table,
                      "rules are learned from a sample of %u of its rows (--sample)",
                      matrix_examples(matrix)->count);
    g_timer_start(timer);
    g_autofree char *examples = describe(matrix_examples(matrix));
    const gboolean ok =
        run_begin(run, setup.engine->name, examples, error) && learn_on(run, matrix, &split, error);
    run->stats.search += g_timer_elapsed(timer, NULL);
    return ok;
}

gboolean search_table(Run *run, GError **error)
{
    const Workspace *workspace = run->workspace;
    if (workspace->settings->max_depth > CONDITION_LIMIT)
        note(workspace->notes, NOTE_WARNING,
             "a rule on a table has at most %d conditions, whatever --max-depth says",
             CONDITION_LIMIT);
    if (workspace->settings->keep_candidates && workspace->task->subject.classifier != NULL)
        note(workspace->notes, NOTE_WARNING, "--keep-candidates stores nothing with --class");
    note(workspace->notes, NOTE_PROGRESS, "reading %s and the tables that join to it",
         workspace->task->subject.table);
    return publication_prepare_scorecard(&run->publication, workspace, error) &&
           workspace_with_engine(run->workspace, learn_with, run, error);
}
