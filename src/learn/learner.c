#include "learn/learner.h"

#include "base/deadline.h"
#include "learn/compose/compose.h"
#include "learn/compose/dnf.h"
#include "learn/program/program.h"
#include "learn/refine/knowledge.h"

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

static gboolean is_exact(const RuleSearch *prototype, const Learned *learned)
{
    return learned->covered.negatives == 0 &&
           learned->covered.positives ==
               cover_counts(prototype->cover, prototype->window.examples).positives;
}

/* The errors that the theory saves, less `price` for each unit of its size. The price keeps many
 * narrow rules from beating a few general ones. */
static double merit(const Learned *learned, double price)
{
    double total = (double)learned->covered.positives - learned->covered.negatives;
    for (guint i = 0; i < learned->theory->len; i++) {
        const Clause *clause = theory_at(learned->theory, i);
        g_autoptr(GPtrArray) parts = body_split(clause->body, literal_variables(clause->head));
        total -= price * dnf_rule_size(parts->len, body_length(clause->body));
    }
    return total;
}

static void keep_better(Learned *learned, Learned *other, double price)
{
    if (merit(other, price) > merit(learned, price)) {
        const Learned worse = *learned;
        *learned = *other;
        *other = worse;
    }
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
    keep_better(learned, &other, SMALL_PRICE);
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
    if (has_bases && (!is_exact(&prototype, learned) || learned->theory->len > 2) &&
        !try_also(from_bases, gives_up, "from the base cases", learned, error))
        return FALSE;
    settings.deadline = deadline;
    return learner->refiners[TRUE] == NULL ||
           (is_exact(&prototype, learned) && learned->theory->len <= FEW_RULES) ||
           try_also(relaxed(learner, prototype), gives_up, "without the FUNCTION lines", learned,
                    error);
}

/* Puts the rule that adds the most positives first, and so on, and counts the whole. */
static gboolean order_rules(const RuleSearch *prototype, Learned *learned, GError **error)
{
    Theory *theory = learned->theory;
    g_autoptr(GPtrArray) covered =
        cover_clauses(prototype->cover, theory, prototype->window.examples, error);
    g_autoptr(Bitset) any = bitset_new(prototype->window.examples->size);
    for (guint first = 0; covered != NULL && first < theory->len; first++) {
        g_autoptr(Bitset) left = bitset_copy(cover_positives(prototype->cover));
        bitset_subtract(left, any);
        guint best = first;
        for (guint i = first; i < theory->len; i++)
            best = bitset_count_both(covered->pdata[i], left) >
                           bitset_count_both(covered->pdata[best], left)
                       ? i
                       : best;
        const Counts added = {bitset_count_both(covered->pdata[best], left),
                              cover_counts(prototype->cover, covered->pdata[best]).negatives};
        g_array_append_val(learned->added, added);
        bitset_unite(any, covered->pdata[best]);
        g_ptr_array_insert(theory, (int)first, g_ptr_array_steal_index(theory, best));
        g_ptr_array_insert(covered, (int)first, g_ptr_array_steal_index(covered, best));
    }
    learned->covered = cover_counts(prototype->cover, any);
    return covered != NULL;
}

static char *why_composing_stopped(const RuleSearch *prototype, const Learned *learned)
{
    if (is_exact(prototype, learned))
        return g_strdup("every positive is covered");
    char *bound = covering_bound_reached(prototype, learned->theory->len);
    return bound != NULL
               ? bound
               : g_strdup("no further rule or condition mends enough errors to pay for itself");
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
    if (!compose(&prototype, other.theory, &price, error) ||
        !order_rules(&prototype, &other, error))
        return FALSE;
    other.stopped = why_composing_stopped(&prototype, &other);
    if (learned->given_up)
        learned->stopped = why_composing_stopped(&prototype, learned);
    if (other.theory->len > 0)
        keep_better(learned, &other, price);
    return TRUE;
}

/* Leaves `learned` without a theory unless it finds an exact one. */
static gboolean try_program(RuleSearch prototype, Learned *learned, GError **error)
{
    SearchSettings settings = *prototype.settings;
    if (!prototype.task->recursive || settings.strategy->bottom_up || settings.given != NULL)
        return TRUE;
    settings.deadline = deadline_share(settings.deadline, 0.5);
    prototype.settings = &settings;
    g_auto(Learned) program = learned_new();
    if (!program_learn(&prototype, program.theory, error))
        return FALSE;
    if (program.theory->len == 0)
        return TRUE;
    program.covered.positives = cover_counts(prototype.cover, prototype.window.examples).positives;
    program.stopped = g_strdup("every positive is covered");
    *learned = program;
    program = (Learned){0};
    return TRUE;
}

static gboolean learn(const Learner *learner, const SearchSettings *settings,
                      const Bitset *examples, Learned *learned, GError **error)
{
    const Task *task = &learner->tasks[FALSE];
    RuleSearch prototype = {.settings = settings,
                            .task = task,
                            .cover = learner->cover,
                            .refiner = learner->refiners[FALSE],
                            .window = {examples, {1, 1}}};
    if (!try_program(prototype, learned, error))
        return FALSE;
    if (learned->theory != NULL)
        return TRUE;
    if (!settings->composes || settings->given != NULL)
        return cover_in_turn(learner, prototype, FALSE, learned, error);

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
        !task->recursive && !compose_samples(cover_counts(learner->cover, examples));
    if (!cover_in_turn(learner, prototype, gives_up, learned, error))
        return FALSE;
    prototype.settings = settings;
    return is_exact(&prototype, learned) || theory_is_recursive(learned->theory) ||
           recombine(relaxed(learner, prototype), learned, error);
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
    return learner->settings->composes && learner->settings->given == NULL ? WAY_COMPOSED
                                                                           : WAY_IN_TURN;
}
