#include "learn/compose/explore.h"

#include "learn/refine/candidate.h"
#include "logic/subsume.h"

enum {
    PATH_LENGTH = 4,
    PATHS_PER_LEVEL = 300,
    PACKS_PER_PATH = 40,
    REFINEMENTS_PER_LEVEL = 8000,
    BINS_PER_SHAPE = 12,
    /* The best thresholds lie close together, but beside another condition a far one may be needed.
     */
    FIRST_THRESHOLDS = 64,
    HIGH_FAN_OUT_SHARE = 20,
};

/* By the strategy's effort. */
static const guint PAIR_LIMITS[] = {[EFFORT_GREEDY] = 100, [EFFORT_FULL] = 400};
static const guint FEATURES_PER_LEVEL[] = {[EFFORT_GREEDY] = 800, [EFFORT_FULL] = 1500};

/* By its length: a path ends if one example in HIGH_FAN_OUT_SHARE gives it more solutions than
 * this. */
static const char *const SOLUTION_LIMITS[PATH_LENGTH] = {[2] = "60", [3] = "10"};

typedef struct {
    const RuleSearch *search;
    Effort effort;
    GPtrArray *nodes; /* owns them all; the first is the root */
    Shortlist tests;
    Shortlist joins;
    guint n_shapes;
} Explorer;

static Node *add_node(const Explorer *explorer, Clause *clause, Bitset *covered)
{
    Node *node = node_new(clause, covered, cover_counts(explorer->search->cover, covered));
    g_ptr_array_add(explorer->nodes, node);
    return node;
}

/* How far the candidate sets the classes apart, in either direction, within its parent or the
 * whole. */
static double interest(const Explorer *explorer, const Node *parent, Counts counts)
{
    const Counts wholes[] = {parent->counts, ((const Node *)explorer->nodes->pdata[0])->counts};
    double sum = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(wholes); i++)
        sum += score_likelihood((Mass){counts.positives, counts.negatives},
                                (Mass){wholes[i].positives, wholes[i].negatives}) +
               score_likelihood((Mass){counts.negatives, counts.positives},
                                (Mass){wholes[i].negatives, wholes[i].positives});
    return sum;
}

/* `seen` holds the counts of earlier constants of the pack. A constant with the same counts
 * probably covers the same examples, and is skipped. */
static void review_shape(Explorer *explorer, Candidate candidate, GHashTable *seen)
{
    const Shape *shape = candidate.shape;
    const Node *parent = candidate.parent;
    const Extension *extension = candidate.refinement->extension;
    g_auto(Shortlist) best = shortlist_new(
        parent->length == 0 && shape_is_threshold(shape) ? FIRST_THRESHOLDS : BINS_PER_SHAPE);
    for (guint i = 0; i < shape->bins->len; i++) {
        candidate_set_bin(&candidate, &g_array_index(shape->bins, Bin, i));
        const guint size = candidate.counts.positives + candidate.counts.negatives;
        if (size < 2)
            continue;
        candidate.rank = interest(explorer, parent, candidate.counts);
        if (size < parent->counts.positives + parent->counts.negatives)
            shortlist_add(&best, &candidate);
        if (extension->opens && shape == pack_shape(extension->pack, 0)) {
            candidate.rank = size;
            shortlist_add(&explorer->joins, &candidate);
        }
    }
    for (guint i = 0, n = shortlist_sort(&best); i < n; i++) {
        const Counts counts = shortlist_at(&best, i)->counts;
        if (shape->n_slots == 0 ||
            g_hash_table_add(seen, GUINT_TO_POINTER(counts.positives << 16 | counts.negatives)))
            shortlist_add(&explorer->tests, shortlist_at(&best, i));
    }
}

/* Whether the refinement goes on from the node's last step, or links the ends of its two paths. */
static gboolean continues(const Explorer *explorer, const Node *node, const Refinement *refinement)
{
    const Literal *literal = refinement->extension->literal;
    return (literal == NULL || literal->relation != explorer->search->task->target.relation) &&
           (node->length == 0 || varset_meets(refinement->uses, node->fresh));
}

static int simplest_first(const void *a, const void *b)
{
    const Refinement *refinements[] = {*(Refinement *const *)a, *(Refinement *const *)b};
    guint joins[2];
    for (guint i = 0; i < 2; i++)
        joins[i] =
            refinements[i]->extension->literal != NULL ? varset_count(refinements[i]->uses) : 0;
    return (int)joins[0] - (int)joins[1];
}

/* A wide table can be joined on in hundreds of ways. Those that share few variables come first. */
static GPtrArray *choose_refinements(const Explorer *explorer, const Node *node)
{
    GPtrArray *chosen = g_ptr_array_new();
    for (guint i = 0; i < node->refinements->list->len; i++) {
        Refinement *refinement = &g_array_index(node->refinements->list, Refinement, i);
        if (continues(explorer, node, refinement))
            g_ptr_array_add(chosen, refinement);
    }
    g_ptr_array_sort(chosen, simplest_first);
    if (node->length > 0 && chosen->len > PACKS_PER_PATH)
        g_ptr_array_set_size(chosen, PACKS_PER_PATH);
    return chosen;
}

static gboolean refine(Explorer *explorer, Node *node, GError **error)
{
    const RuleSearch *search = explorer->search;
    node->refinements = refiner_list(search->refiner, node->clause, node->fresh);
    g_autoptr(GPtrArray) chosen = choose_refinements(explorer, node);
    g_autoptr(GPtrArray) packs = g_ptr_array_new();
    for (guint i = 0; i < chosen->len; i++) {
        Pack *pack = ((const Refinement *)chosen->pdata[i])->extension->pack;
        for (guint j = 0; j < pack->shapes->len; j++) {
            pack_shape(pack, j)->skip = FALSE;
            pack_shape(pack, j)->min_positives = 0;
        }
        g_ptr_array_add(packs, pack);
    }
    if (!cover_count(search->cover, packs, node->covered, error))
        return FALSE;
    for (guint i = 0; i < packs->len; i++) {
        Pack *pack = packs->pdata[i];
        g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
        for (guint j = 0; j < pack->shapes->len; j++)
            review_shape(explorer,
                         (Candidate){.order = explorer->n_shapes++,
                                     .parent = node,
                                     .refinement = chosen->pdata[i],
                                     .shape = pack_shape(pack, j)},
                         seen);
        pack_forget_bins(pack);
    }
    return TRUE;
}

static gboolean add_paths(Explorer *explorer, GError **error)
{
    for (guint i = 0, n = shortlist_sort(&explorer->joins);
         i < n && !search_is_out_of_time(explorer->search); i++) {
        const Candidate *candidate = shortlist_at(&explorer->joins, i);
        g_autoptr(Clause) clause = candidate_clause(candidate);
        guint n_high_fan_out = 0;
        if (clause_has_redundant_literal(clause))
            continue;
        if (clause->body->len > 1 &&
            !search_count_high_fan_out(explorer->search, clause, SOLUTION_LIMITS[clause->body->len],
                                       candidate->parent->covered, &n_high_fan_out, error))
            return FALSE;
        if (n_high_fan_out * HIGH_FAN_OUT_SHARE > bitset_count(explorer->search->window.examples))
            continue;
        Bitset *covered =
            cover_clause(explorer->search->cover, clause, candidate->parent->covered, error);
        if (covered == NULL)
            return FALSE;
        Node *node = add_node(explorer, g_steal_pointer(&clause), covered);
        node->fresh = clause_last_variables(node->clause);
    }
    return TRUE;
}

/* Refines the nodes from `first` on. If they are to grow, their joins become further nodes. */
static gboolean explore_level(Explorer *explorer, guint first, gboolean grow, GError **error)
{
    explorer->tests = shortlist_new(FEATURES_PER_LEVEL[explorer->effort]);
    explorer->joins = shortlist_new(PATHS_PER_LEVEL);
    gboolean ok = TRUE;
    for (guint i = first, work = 0;
         ok && i < explorer->nodes->len && work < REFINEMENTS_PER_LEVEL &&
         !search_is_out_of_time(explorer->search);
         i++) {
        Node *node = explorer->nodes->pdata[i];
        ok = refine(explorer, node, error);
        work += node->refinements->list->len;
    }
    for (guint i = 0, n = shortlist_sort(&explorer->tests); ok && i < n; i++) {
        g_autoptr(Clause) clause = candidate_clause(shortlist_at(&explorer->tests, i));
        features_note(explorer->search->features, clause);
    }
    ok = ok && (!grow || add_paths(explorer, error));
    shortlist_clear(&explorer->tests);
    shortlist_clear(&explorer->joins);
    return ok;
}

static const Literal *end_of(const Node *path)
{
    return body_at(path->clause->body, path->clause->body->len - 1);
}

static gboolean ends_can_meet(const Node *first, const Node *second)
{
    const Literal *ends[] = {end_of(first), end_of(second)};
    for (guint i = 0; i < ends[0]->arity; i++) {
        for (guint j = 0; j < ends[1]->arity; j++) {
            if (term_is_variable(ends[0]->args[i]) &&
                varset_has(&first->fresh, ends[0]->args[i].variable) &&
                term_is_variable(ends[1]->args[j]) &&
                varset_has(&second->fresh, ends[1]->args[j].variable) &&
                column_joins(&ends[0]->relation->columns[i], &ends[1]->relation->columns[j]))
                return TRUE;
        }
    }
    return FALSE;
}

/* A single step may be compared with any path; longer paths only like with like. */
static void add_pairs(const Explorer *explorer)
{
    const guint n_paths = explorer->nodes->len;
    for (guint i = 1; i < n_paths; i++) {
        const Node *second = explorer->nodes->pdata[i];
        for (guint j = 1; j < i && explorer->nodes->len < n_paths + PAIR_LIMITS[explorer->effort];
             j++) {
            const Node *first = explorer->nodes->pdata[j];
            if (!ends_can_meet(first, second) ||
                (first->length > 1 && end_of(first)->relation != end_of(second)->relation))
                continue;
            g_autoptr(Clause) pair = clause_copy(first->clause);
            g_autoptr(Bitset) covered = bitset_both(first->covered, second->covered);
            if (bitset_count(covered) < 2 ||
                !clause_conjoin(pair, second->clause->body, pair->head->arity) ||
                clause_has_redundant_literal(pair))
                continue;
            Node *node = add_node(explorer, g_steal_pointer(&pair), g_steal_pointer(&covered));
            node->fresh = varset_union(first->fresh, clause_last_variables(node->clause));
        }
    }
}

gboolean explore(const RuleSearch *search, GError **error)
{
    g_autoptr(GPtrArray) nodes = g_ptr_array_new_with_free_func((GDestroyNotify)node_free);
    Explorer explorer = {
        .search = search, .effort = search->settings->strategy->composing, .nodes = nodes};
    add_node(&explorer, clause_copy(search->start), bitset_copy(search->window.examples));
    const guint depth =
        MIN(MIN(PATH_LENGTH, search->settings->lookahead + 2), search->settings->max_depth);
    for (guint length = 1, first = 0; length <= depth; length++) {
        const guint next = nodes->len;
        if (!explore_level(&explorer, first, length < depth, error))
            return FALSE;
        first = next;
    }
    const guint first_pair = nodes->len;
    add_pairs(&explorer);
    return explore_level(&explorer, first_pair, FALSE, error);
}
