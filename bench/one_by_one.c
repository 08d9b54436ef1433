/* Finds a task's first rule under the thesis's settings, scoring each candidate as the thesis does:
 * with one query on the positives and one on the negatives. Prints the seconds spent in those
 * queries, the number of candidates, and the rule.
 *
 * It is the same search on one connection. Its candidates are the constants that occur for some
 * positive example, which is fewer than the thesis's; finding those is not timed.
 *
 * Usage: one_by_one SOCKET DATABASE TASKFILE */
#include <stdio.h>

#include "base/deadline.h"
#include "bias/resolve.h"
#include "cover/engine.h"
#include "cover/sql/scratch.h"
#include "format/rules/clause_text.h"
#include "format/task/task_file.h"
#include "learn/learner.h"

typedef struct {
    Engine engine; /* first, so that a Cover's engine leads here */
    Scratch scratch;
    double seconds;
    guint64 candidates;
} Baseline;

static gboolean count_class(Baseline *baseline, SetName set, const Clause *clause, guint *count,
                            GError **error)
{
    g_autoptr(Select) select = scratch_select_examples(&baseline->scratch, set, clause->head);
    select_require(select, clause->body, (VarSet){{0}});
    g_autofree char *query = select_text(select, "COUNT(*)");
    g_autoptr(GTimer) timer = g_timer_new();
    guint64 found = 0;
    const gboolean ok = db_count(baseline->scratch.db, &found, error, "%s", query);
    baseline->seconds += g_timer_elapsed(timer, NULL);
    *count = (guint)found;
    return ok;
}

static gboolean count_shape(Baseline *baseline, const Pack *pack, const Shape *shape,
                            GError **error)
{
    for (guint i = 0; i < shape->bins->len; i++) {
        Bin *bin = &g_array_index(shape->bins, Bin, i);

        g_autoptr(Clause) clause = clause_copy(pack->base);
        shape_instantiate(shape, bin, clause->body);
        clause_fold(clause);
        baseline->candidates++;
        if (!count_class(baseline, SET_POSITIVES, clause, &bin->counts.positives, error) ||
            !count_class(baseline, SET_NEGATIVES, clause, &bin->counts.negatives, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean count_one_by_one(Cover *cover, guint worker, Pack *pack, const Bitset *examples,
                                 GError **error)
{
    Baseline *baseline = (Baseline *)cover->engine;
    g_autoptr(Bitset) positives = bitset_both(examples, cover->positives);
    g_autoptr(Bitset) negatives = bitset_copy(examples);
    bitset_subtract(negatives, positives);
    for (guint i = 0; i < pack->shapes->len; i++)
        pack_shape(pack, i)->min_positives = 1;
    gboolean ok = engine_memory.count(cover, worker, pack, examples, error) &&
                  scratch_hold(&baseline->scratch, SET_POSITIVES, positives, error) &&
                  scratch_hold(&baseline->scratch, SET_NEGATIVES, negatives, error);
    for (guint i = 0; ok && i < pack->shapes->len; i++)
        ok = count_shape(baseline, pack, pack_shape(pack, i), error);
    return ok;
}

static gboolean run(char *const *argv, GError **error)
{
    const DbConfig config = {
        .socket = argv[1], .database = argv[2], .user = "root", .no_defaults = TRUE};
    g_autoptr(Pool) pool = pool_open(&config, error);
    g_autoptr(Source) source = pool != NULL ? source_open(argv[3], NULL, NULL, error) : NULL;
    g_autoptr(Task) task = source != NULL ? task_file_read(source, error) : NULL;
    if (task == NULL || !task_resolve(task, pool_get(pool, 0), NULL, error))
        return FALSE;

    Baseline baseline = {.engine = engine_memory};
    baseline.engine.count = count_one_by_one;
    const CoverSetup setup = {.pool = pool,
                              .task = task,
                              .scratch_schema = argv[2],
                              .threads = 1,
                              .max_memory = G_MAXUINT64};
    g_autoptr(Cover) cover = cover_open(&baseline.engine, &setup, error);
    if (cover == NULL)
        return FALSE;
    scratch_init(&baseline.scratch, cover, pool_get(pool, 0));

    const SearchSettings settings = {.strategy = STRATEGIES,
                                     .score = score_find("coverage"),
                                     .beam = 10,
                                     .max_depth = 3,
                                     .max_length = 3,
                                     .max_negatives = 5,
                                     .min_positives = 1,
                                     .max_rules = 1,
                                     .deadline = NO_DEADLINE};
    g_auto(Learned) learned = {0};
    g_autoptr(Learner) learner = learner_new(cover, task, &settings);
    const gboolean ok = learner_learn(learner, cover_all(cover), &learned, error);
    scratch_clear(&baseline.scratch);
    g_autofree char *rule = ok && learned.theory->len > 0
                                ? clause_text(theory_at(learned.theory, 0))
                                : g_strdup("none");
    printf("%f %" G_GUINT64_FORMAT " %s\n", baseline.seconds, baseline.candidates, rule);
    return ok;
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    if (argc != 4)
        return 2;
    if (run(argv, &error))
        return 0;
    fprintf(stderr, "one_by_one: %s\n", error->message);
    return 1;
}
