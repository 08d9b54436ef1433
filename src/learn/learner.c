#include "learn/learner.h"

#include "base/deadline.h"
#include "learn/compose/compose.h"
#include "learn/covering.h"
#include "learn/head_values.h"
#include "learn/program/program.h"
#include "learn/refine/knowledge.h"
#include "learn/shorten.h"

enum { FEW_RULES = 3 };

static const double SMALL_PRICE = 0.25;

struct Learner {
    Cover *cover;
    const SearchSettings *settings;
    Task tasks[2]; /* as given, and relaxed; both borrow the given one's parts */
    Refiner *refiners[2];
    Cover *fork; /* the Cover, if it is the learner's own */
};

Learner *learner_new(Cover *cover, const Task *task, const SearchSettings *settings)
{
    Learner *learner = g_new(Learner, 1);
    *learner = (Learner){cover, settings, {*task, *task}, {NULL, NULL}, NULL};
    learner->tasks[TRUE].relaxed = TRUE;
    learner->refiners[FALSE] = refiner_new(&learner->tasks[FALSE]);
    if (knowledge_can_relax(task))
        learner->refiners[TRUE] = refiner_new(&learner->tasks[TRUE]);
    return learner;
}

void learner_free(Learner *learner)
{
    if (learner == NULL)
        return;
    refiner_free(learner->refiners[FALSE]);
    refiner_free(learner->refiners[TRUE]);
    cover_close(learner->fork);
    g_free(learner);
}

Learner *learner_fork(const Learner *learner)
{
    Learner *fork =
        learner_new(cover_fork(learner->cover), &learner->tasks[FALSE], learner->settings);
    fork->fork = fork->cover;
    return fork;
}

Cover *learner_cover(const Learner *learner)
{
    return learner->cover;
}

static RuleSearch relaxed(const Learner *learner, RuleSearch prototype)
{
    if (learner->refiners[TRUE] != NULL) {
        prototype.task = &learner->tasks[TRUE];
        prototype.refiner = learner->refiners[TRUE];
    }
    return prototype;
}

static gboolean try_also(RuleSearch prototype, gboolean gives_up, const char *how, Learned *learned,
                         GError **error)
{
    note(prototype.settings->notes, NOTE_PROGRESS,
         "that is no short and exact theory, so trying again %s", how);
    g_auto(Learned) other = {0};
    if (!covering_learn(prototype, gives_up, &other, error))
        return FALSE;
    learned_keep_better(learned, &other, &prototype, SMALL_PRICE);
    return TRUE;
}

/* Runs sequential covering. Unless the theory is short and exact, runs it again starting from base
 * cases, and again ignoring the FUNCTION lines, and keeps the best theory. */
static gboolean cover_in_turn(const Learner *learner, RuleSearch prototype, gboolean gives_up,
                              Learned *learned, GError **error)
{
    const gint64 deadline = prototype.settings->deadline;
    SearchSettings settings = *prototype.settings;
    prototype.settings = &settings;
    const gboolean has_bases =
        prototype.task->recursive && settings.max_negatives == UNBOUNDED && settings.given == NULL;
    settings.deadline = deadline_share(deadline, has_bases ? 0.3 : 1);
    if (!covering_learn(prototype, gives_up, learned, error))
        return FALSE;
    settings.resumed = NULL;
    settings.on_milestone = NULL;
    RuleSearch from_bases = prototype;
    from_bases.seeks_base = TRUE;
    settings.deadline = deadline_share(deadline, 0.7);
    if (has_bases && (!learned_is_exact(learned, &prototype) || learned->theory->len > 2) &&
        !try_also(from_bases, gives_up, "from the base cases", learned, error))
        return FALSE;
    settings.deadline = deadline;
    return learner->refiners[TRUE] == NULL ||
           (learned_is_exact(learned, &prototype) && learned->theory->len <= FEW_RULES) ||
           try_also(relaxed(learner, prototype), gives_up, "without the FUNCTION lines", learned,
                    error);
}

static Stop why_composing_stopped(const RuleSearch *prototype, const Learned *learned)
{
    if (learned_is_exact(learned, prototype))
        return STOP_ALL_COVERED;
    const Stop bound = covering_bound_reached(prototype, learned->theory->len);
    return bound.why != NULL
               ? bound
               : stop_because("no further rule or condition mends enough errors to pay for itself");
}

/* Replaces the theory if one that is put together from features is better. */
static gboolean recombine(RuleSearch prototype, Learned *learned, GError **error)
{
    g_autoptr(Clause) start = clause_most_general(prototype.task->target.relation);
    prototype.start = start;
    for (guint i = 0; i < learned->theory->len; i++)
        features_note(prototype.features, theory_at(learned->theory, i));
    g_auto(Learned) other = learned_new();
    other.way = WAY_COMPOSED;
    double price = 0;
    gboolean hurried = FALSE;
    if (!compose(&prototype, other.theory, &price, &hurried, error) ||
        !learned_order(&other, &prototype, error))
        return FALSE;
    other.stopped = why_composing_stopped(&prototype, &other);
    if (learned->given_up)
        learned->stopped = why_composing_stopped(&prototype, learned);
    if (other.theory->len > 0)
        learned_keep_better(learned, &other, &prototype, price);
    if (hurried && !learned_is_exact(learned, &prototype))
        learned->stopped = STOP_OUT_OF_TIME;
    return TRUE;
}

/* Leaves `learned` without a theory unless it finds an exact one. A base case covers one example,
 * so a higher --min-positives than the usual rules a program out. */
static gboolean try_program(RuleSearch prototype, Learned *learned, const char **limit,
                            GError **error)
{
    SearchSettings settings = *prototype.settings;
    if (!prototype.task->recursive || settings.strategy->bottom_up || settings.positives_only ||
        settings.given != NULL || settings.min_positives > USUAL_LEAST_POSITIVES)
        return TRUE;
    settings.deadline = deadline_share(settings.deadline, 0.5);
    prototype.settings = &settings;
    g_auto(Learned) program = learned_new();
    if (!program_learn(&prototype, program.theory, limit, error))
        return FALSE;
    if (program.theory->len == 0)
        return TRUE;
    program.covered.positives = cover_counts(prototype.cover, prototype.window.examples).positives;
    program.stopped = STOP_ALL_COVERED;
    learned_swap(learned, &program);
    return TRUE;
}

static gboolean learn_rules(const Learner *learner, RuleSearch prototype, Learned *learned,
                            GError **error)
{
    const SearchSettings *settings = prototype.settings;
    const Task *task = prototype.task;
    if (!settings->composes || settings->given != NULL)
        return cover_in_turn(learner, prototype, FALSE, learned, error) &&
               shorten(relaxed(learner, prototype), learned, error);

    g_autoptr(Features) features = features_new(task);
    prototype.features = features;
    if (settings->only_composes) {
        *learned = learned_new();
        return recombine(relaxed(learner, prototype), learned, error);
    }
    SearchSettings first = *settings;
    first.deadline = deadline_share(settings->deadline, task->recursive ? 0.8 : 0.4);
    prototype.settings = &first;
    /* Composing does better on noisy data, so covering gives up at the first sign of noise. It goes
     * on where composing would see only a sample, or could not find the recursion. */
    const gboolean gives_up =
        !task->recursive &&
        !compose_samples(cover_counts(learner->cover, prototype.window.examples));
    if (!cover_in_turn(learner, prototype, gives_up, learned, error))
        return FALSE;
    prototype.settings = settings;
    return learned_is_exact(learned, &prototype) || theory_is_recursive(learned->theory) ||
           recombine(relaxed(learner, prototype), learned, error);
}

static gboolean learn_in_turn(const void *data, const SearchSettings *settings,
                              const Bitset *examples, Learned *learned, GError **error)
{
    const Learner *learner = data;
    const RuleSearch prototype = {.settings = settings,
                                  .task = &learner->tasks[FALSE],
                                  .cover = learner->cover,
                                  .refiner = learner->refiners[FALSE],
                                  .window = {examples, {1, 1}}};
    const char *limit = NULL;
    if (!try_program(prototype, learned, &limit, error))
        return FALSE;
    if (learned->theory != NULL)
        return TRUE;
    if (!learn_rules(learner, prototype, learned, error))
        return FALSE;
    if (limit != NULL && !learned_is_exact(learned, &prototype))
        note(settings->notes, NOTE_INFO,
             "if the target is a recursive function, a limit may have hidden its rules: %s", limit);
    return TRUE;
}

static void warn_of_crowded(const Learner *learner, const Notes *notes)
{
    const Refiner *widest = learner->refiners[learner->refiners[TRUE] != NULL];
    const GPtrArray *crowded = refiner_crowded(widest);
    for (guint i = 0; i < crowded->len; i++)
        note(notes, NOTE_WARNING,
             "the modes of %s allow more than %d ways to join it, so only those on the fewest "
             "columns were tried; give fewer of its columns the modes o and n",
             ((const Relation *)crowded->pdata[i])->table, LITERALS_PER_LINE);
}

static gboolean learn(const Learner *learner, const SearchSettings *settings,
                      const Bitset *examples, Learned *learned, GError **error)
{
    const RuleSearch whole = {.settings = settings,
                              .task = &learner->tasks[FALSE],
                              .cover = learner->cover,
                              .window = {examples, {1, 1}}};
    if (!(head_values_apply(whole.task)
              ? head_values_learn(&whole, learn_in_turn, learner, learned, error)
              : learn_in_turn(learner, settings, examples, learned, error)))
        return FALSE;
    if (!settings->strategy->bottom_up && !learned_is_exact(learned, &whole))
        warn_of_crowded(learner, settings->notes);
    return TRUE;
}

gboolean learner_learn(Learner *learner, const Bitset *examples, Learned *learned, GError **error)
{
    return learn(learner, learner->settings, examples, learned, error);
}

gboolean learner_repeat(Learner *learner, Way way, const Bitset *examples, gint64 deadline,
                        Learned *learned, GError **error)
{
    SearchSettings settings = *learner->settings;
    settings.notes = NULL;
    settings.on_candidate = NULL;
    settings.resumed = NULL;
    settings.on_milestone = NULL;
    settings.deadline = deadline;
    settings.only_composes = way == WAY_COMPOSED;
    return learn(learner, &settings, examples, learned, error);
}

Way learner_likeliest_way(const Learner *learner)
{
    return learner->settings->composes && learner->settings->given == NULL &&
                   !head_values_apply(&learner->tasks[FALSE])
               ? WAY_COMPOSED
               : WAY_IN_TURN;
}
