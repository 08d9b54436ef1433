/* Quinlan's FOIL. It grows one clause greedily, by the literal with the most information gain.
 * Unless some literal gains nearly all there is to gain, it first adds every determinate literal.
 * Close runners-up are kept as checkpoints, to back up to from a dead end. As for every strategy, a
 * recursive clause counts for what it really derives, and the finished clause is pruned. On
 * noisy data, learner.c goes on to compose a theory, greedily. */
#include <string.h>

#include "learn/refine/expand.h"
#include "logic/subsume.h"

enum { CHECKPOINT_LIMIT = 20, BACKUP_LIMIT = 6, SHORTLISTED = 6, DETERMINATE_LIMIT = 12 };

/* FOIL's defaults: of the greatest possible gain, of the best gain, and a clause's least precision.
 */
static const double ENOUGH_GAIN = 0.8;
static const double CLOSE_GAIN = 0.8;
static const double LEAST_PRECISION = 0.8;

typedef struct {
    Clause *clause;
    const Node *parent;
    double promise;
} Checkpoint;

typedef struct {
    Expansion expansion;
    GPtrArray *nodes;    /* owns them all */
    GArray *checkpoints; /* the most promising last */
} Foil;

static void checkpoint_clear(void *checkpoint)
{
    clause_free(((Checkpoint *)checkpoint)->clause);
}

static int least_promising_first(const void *a, const void *b)
{
    const double first = ((const Checkpoint *)a)->promise;
    const double second = ((const Checkpoint *)b)->promise;
    return (first > second) - (first < second);
}

static Checkpoint checkpoint_of(const Foil *foil, const Candidate *candidate)
{
    return (Checkpoint){candidate_clause(candidate), candidate->parent,
                        search_guide(foil->expansion.search, candidate->counts, candidate->length)};
}

/* Takes the clause over. */
static Node *enter(const Foil *foil, Clause *clause, const Node *parent, GError **error)
{
    const RuleSearch *search = foil->expansion.search;
    Bitset *covered = parent != NULL ? cover_clause(search->cover, clause, parent->covered, error)
                                     : bitset_copy(search->window.examples);
    if (covered == NULL) {
        clause_free(clause);
        return NULL;
    }
    Node *node = node_new(clause, covered, cover_counts(search->cover, covered));
    g_ptr_array_add(foil->nodes, node);
    return node;
}

/* A determinate literal gives no example more than one binding. */
static gboolean is_determinate(const RuleSearch *search, const Candidate *join,
                               gboolean *determinate, GError **error)
{
    const Clause *base = join->refinement->extension->pack->base;
    guint n_high_fan_out = 0;
    *determinate = !clause_is_recursive(base);
    if (*determinate && !search_count_high_fan_out(search, base, "1", join->parent->covered,
                                                   &n_high_fan_out, error))
        return FALSE;
    *determinate &= n_high_fan_out == 0;
    return TRUE;
}

/* Scores the literals that become possible once the node has all its determinate ones. Those are
 * spare: a clause keeps only the ones that its next literal uses. */
static gboolean look_past_determinate(Foil *foil, const Node *node, GError **error)
{
    Expansion *expansion = &foil->expansion;
    g_autoptr(Clause) clause = clause_copy(node->clause);
    const guint length = clause->body->len;
    for (guint i = 0, n = shortlist_sort(&expansion->openers);
         i < n && clause->body->len < length + DETERMINATE_LIMIT; i++) {
        const Candidate *join = shortlist_at(&expansion->openers, i);
        g_autoptr(Clause) alone = memcmp(&join->counts, &node->counts, sizeof(Counts)) == 0
                                      ? candidate_clause(join)
                                      : NULL;
        gboolean determinate = alone != NULL && !clause_has_redundant_literal(alone) &&
                               clause_variable_limit(clause) < VARIABLE_LIMIT / 4;
        if (determinate && !is_determinate(expansion->search, join, &determinate, error))
            return FALSE;
        g_autoptr(Clause) before = determinate ? clause : NULL;
        if (determinate)
            clause = refinement_apply(join->refinement, before, join->shape, &join->bin);
    }
    if (clause->body->len == length)
        return TRUE;
    Node *wider = node_new(g_steal_pointer(&clause), bitset_copy(node->covered), node->counts);
    g_ptr_array_add(foil->nodes, wider);
    wider->length = node->length + 1;
    wider->first_spare = length;
    wider->n_spare = wider->clause->body->len - length;
    wider->gainless_steps = 1;
    wider->fresh = varset_minus(
        body_variables(wider->clause->body),
        varset_union(body_variables(node->clause->body), literal_variables(node->clause->head)));
    wider->refinements = refiner_list_pairs(expansion->search->refiner, wider->clause);
    return expand(expansion, wider, error);
}

static void save_alternatives(Foil *foil, guint n_gains)
{
    const Shortlist *gains = &foil->expansion.gains;
    for (guint i = 1;
         i < n_gains && shortlist_at(gains, i)->rank >= CLOSE_GAIN * shortlist_at(gains, 0)->rank;
         i++) {
        const Checkpoint checkpoint = checkpoint_of(foil, shortlist_at(gains, i));
        g_array_append_val(foil->checkpoints, checkpoint);
    }
    g_array_sort(foil->checkpoints, least_promising_first);
    if (foil->checkpoints->len > CHECKPOINT_LIMIT)
        g_array_remove_range(foil->checkpoints, 0, foil->checkpoints->len - CHECKPOINT_LIMIT);
}

/* Chooses what to add to the node. `gainless_steps` counts the steps in a row that have gained
 * nothing. At a dead end `next` stays empty. */
static gboolean choose(Foil *foil, Node *node, guint *gainless_steps, Checkpoint *next,
                       GError **error)
{
    Expansion *expansion = &foil->expansion;
    Shortlist *gains = &expansion->gains;
    const guint lookahead = expansion->search->settings->lookahead;
    node->refinements = refiner_list_pairs(expansion->search->refiner, node->clause);
    if (!expand(expansion, node, error))
        return FALSE;
    const Mass mass = {node->counts.positives, node->counts.negatives};
    const gboolean enough =
        shortlist_sort(gains) > 0 &&
        shortlist_at(gains, 0)->rank >= ENOUGH_GAIN * score_gain((Mass){mass.positives, 0}, mass);
    if (!enough && lookahead > 0 && !look_past_determinate(foil, node, error))
        return FALSE;
    const guint n_gains = shortlist_sort(gains);
    if (n_gains > 0 && shortlist_at(gains, 0)->rank > 0) {
        *gainless_steps = 0;
        *next = checkpoint_of(foil, shortlist_at(gains, 0));
        save_alternatives(foil, n_gains);
        return TRUE;
    }
    for (guint i = 0, n = ++*gainless_steps <= lookahead ? shortlist_sort(&expansion->openers) : 0;
         i < n && next->clause == NULL; i++) {
        *next = checkpoint_of(foil, shortlist_at(&expansion->openers, i));
        if (clause_has_redundant_literal(next->clause))
            g_clear_pointer(&next->clause, clause_free);
    }
    return TRUE;
}

static gboolean grow(Foil *foil, Checkpoint next, GError **error)
{
    Expansion *expansion = &foil->expansion;
    const RuleSearch *search = expansion->search;
    for (guint gainless_steps = 0; next.clause != NULL;) {
        Node *node = enter(foil, next.clause, next.parent, error);
        if (node == NULL)
            return FALSE;
        if (search_is_out_of_time(search) ||
            !search_is_improved_by(search, (Counts){node->counts.positives, 0}, node->length + 1))
            break;
        next.clause = NULL;
        expansion->gains = shortlist_new(SHORTLISTED);
        expansion->openers = shortlist_new(4 * DETERMINATE_LIMIT);
        const gboolean ok = choose(foil, node, &gainless_steps, &next, error);
        shortlist_clear(&expansion->gains);
        shortlist_clear(&expansion->openers);
        if (!ok)
            return FALSE;
    }
    return TRUE;
}

gboolean foil_find_rule(RuleSearch *search, GError **error)
{
    SearchSettings settings = *search->settings;
    settings.max_depth = settings.max_length;
    RuleSearch own = *search;
    own.settings = &settings;

    own.min_precision = LEAST_PRECISION;
    g_autoptr(GPtrArray) nodes = g_ptr_array_new_with_free_func((GDestroyNotify)node_free);
    g_autoptr(GArray) checkpoints = g_array_new(FALSE, FALSE, sizeof(Checkpoint));
    g_array_set_clear_func(checkpoints, checkpoint_clear);
    g_autoptr(GHashTable) scored = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Foil foil = {{.search = &own, .scored = scored, .greedy = TRUE}, nodes, checkpoints};
    gboolean ok = grow(&foil, (Checkpoint){.clause = clause_copy(search->start)}, error);
    for (guint backups = 0;
         ok && own.best.clause == NULL && checkpoints->len > 0 && backups < BACKUP_LIMIT;
         backups++) {
        Checkpoint *last = &g_array_index(checkpoints, Checkpoint, checkpoints->len - 1);
        const Checkpoint resumed = {g_steal_pointer(&last->clause), last->parent, 0};
        g_array_set_size(checkpoints, checkpoints->len - 1);
        ok = grow(&foil, resumed, error);
    }
    search->best = own.best;
    search->most_precise = own.most_precise;
    return ok;
}
