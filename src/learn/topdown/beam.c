/* Beam search, from general to specific. Each level refines the best clauses of the last, one for
 * each distinct set of covered examples. Beside those it carries a few openers: joins that gain
 * nothing yet, which are refined only through the variables that they bring. */
#include "learn/refine/expand.h"
#include "logic/canonical.h"
#include "logic/subsume.h"

enum {
    SHORTLIST_PER_PLACE = 32, /* many cover the same examples as a better one */
    OPENERS_PER_PLACE = 3,
};

typedef struct {
    Expansion expansion;
    GPtrArray *nodes;    /* owns them all */
    GHashTable *refined; /* their keys */
    GPtrArray *paths;    /* those that have an origin */
} Beam;

static Node *add_node(Beam *beam, Clause *clause, Bitset *covered)
{
    Node *node = node_new(clause, covered, cover_counts(beam->expansion.search->cover, covered));
    g_ptr_array_add(beam->nodes, node);
    g_hash_table_add(beam->refined, canonical_key(clause));
    return node;
}

static gboolean is_new(const Beam *beam, const Clause *clause)
{
    g_autofree char *key = canonical_key(clause);
    return !g_hash_table_contains(beam->refined, key) && !clause_has_redundant_literal(clause);
}

static gboolean can_still_win(const RuleSearch *search, Counts counts, guint length)
{
    return search_is_improved_by(search, (Counts){counts.positives, 0}, length + 1);
}

static gboolean has_same_coverage(const GPtrArray *level, const Bitset *covered)
{
    for (guint i = 0; i < level->len; i++) {
        if (bitset_equal(((const Node *)level->pdata[i])->covered, covered))
            return TRUE;
    }
    return FALSE;
}

static const Node *origin_of(const Candidate *candidate)
{
    const Node *parent = candidate->parent;
    const Refinement *refinement = candidate->refinement;
    if (!refinement->extension->opens || candidate->negated_from != NULL ||
        candidate->shape != pack_shape(refinement->extension->pack, 0))
        return NULL;
    if (refinement->n_parts == 0)
        return parent;
    const VarSet own = varset_minus(refinement->uses, literal_variables(parent->clause->head));
    return parent->origin != NULL &&
                   !varset_meets(own, body_variables(parent->origin->clause->body))
               ? parent->origin
               : NULL;
}

/* Moves up to `places` of a shortlist's candidates into the next level. */
static gboolean admit(Beam *beam, Shortlist *list, guint places, GPtrArray *level, GError **error)
{
    RuleSearch *search = beam->expansion.search;
    const gboolean openers = list == &beam->expansion.openers;
    const guint end = level->len + places;
    const guint n_candidates = shortlist_sort(list);
    g_autoptr(GHashTable) thresholds = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < n_candidates && level->len < end && !search_is_out_of_time(search); i++) {
        const Candidate *candidate = shortlist_at(list, i);
        if (!can_still_win(search, candidate->counts, candidate->length))
            continue;
        /* Another threshold of the same test would only crowd the beam. */
        if (shape_is_threshold(candidate->shape) &&
            !g_hash_table_add(thresholds, GUINT_TO_POINTER(2 * candidate->order +
                                                           (candidate->bin.op == OP_LESS) + 1)))
            continue;
        g_autoptr(Clause) clause = candidate_clause(candidate);
        if (!is_new(beam, clause))
            continue;
        const Node *wider =
            candidate->negated_from != NULL ? candidate->negated_from : candidate->parent;
        g_autoptr(Bitset) covered = cover_clause(search->cover, clause, wider->covered, error);
        if (covered == NULL)
            return FALSE;
        if (!openers && has_same_coverage(level, covered))
            continue;
        if (!openers && search->features != NULL)
            features_note(search->features, clause);
        Node *node = add_node(beam, g_steal_pointer(&clause), g_steal_pointer(&covered));
        node->origin = origin_of(candidate);
        node->gainless_steps = openers ? candidate->parent->gainless_steps + 1 : 0;
        node->fresh = clause_last_variables(node->clause);
        g_ptr_array_add(level, node);
    }
    return TRUE;
}

/* The clause with the paths of both nodes, to be refined by something that links their ends. */
static void pair_paths(Beam *beam, const Node *first, const Node *second, GPtrArray *level)
{
    const RuleSearch *search = beam->expansion.search;
    g_autoptr(Clause) clause = clause_copy(first->clause);
    const Clause *origin = first->origin->clause;
    g_autoptr(Body) path =
        body_slice(second->clause->body, origin->body->len, second->clause->body->len);
    if (!clause_conjoin(clause, path, clause_variable_limit(origin)) ||
        body_length(clause->body) >= search->settings->max_depth ||
        body_mentions(clause->body, clause->head->relation) > RECURSIVE_LITERAL_LIMIT ||
        !is_new(beam, clause))
        return;
    const VarSet ends = varset_union(first->fresh, clause_last_variables(clause));
    g_autoptr(Refinements) links = refiner_list(search->refiner, clause, ends);
    if (links->list->len == 0)
        return;
    Node *node =
        add_node(beam, g_steal_pointer(&clause), bitset_both(first->covered, second->covered));
    node->refinements = g_steal_pointer(&links);
    node->gainless_steps = search->settings->lookahead;
    node->fresh = ends;
    g_ptr_array_add(level, node);
}

/* A comparison between two related rows needs both joins before it can gain anything. */
static void admit_pairs(Beam *beam, guint places, GPtrArray *level)
{
    const guint n_admitted = level->len;
    for (guint i = 0; i < n_admitted; i++) {
        Node *node = level->pdata[i];
        for (guint j = 0;
             node->origin != NULL && j < beam->paths->len && level->len < n_admitted + places;
             j++) {
            const Node *other = beam->paths->pdata[j];
            if (other->origin == node->origin)
                pair_paths(beam, other, node, level);
        }
        if (node->origin != NULL)
            g_ptr_array_add(beam->paths, node);
    }
}

/* Refines every node of `level`, and replaces them by the next level's. */
static gboolean advance(Beam *beam, GPtrArray *level, GError **error)
{
    Expansion *expansion = &beam->expansion;
    const RuleSearch *search = expansion->search;
    for (guint i = 0; i < level->len && !search_is_out_of_time(search); i++) {
        Node *node = level->pdata[i];
        if (can_still_win(search, node->counts, node->length) && !expand(expansion, node, error))
            return FALSE;
    }
    g_ptr_array_set_size(level, 0);
    const guint width = search->settings->beam;
    if (!admit(beam, &expansion->gains, width, level, error) ||
        !admit(beam, &expansion->openers, OPENERS_PER_PLACE * width, level, error))
        return FALSE;
    if (search->settings->lookahead >= 2)
        admit_pairs(beam, width, level);
    return TRUE;
}

gboolean beam_find_rule(RuleSearch *search, GError **error)
{
    g_autoptr(GPtrArray) nodes = g_ptr_array_new_with_free_func((GDestroyNotify)node_free);
    g_autoptr(GPtrArray) paths = g_ptr_array_new();
    g_autoptr(GHashTable) scored = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) refined = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Beam beam = {{.search = search, .scored = scored}, nodes, refined, paths};

    g_autoptr(GPtrArray) level = g_ptr_array_new();
    g_ptr_array_add(
        level, add_node(&beam, clause_copy(search->start), bitset_copy(search->window.examples)));
    gboolean ok = TRUE;
    while (ok && level->len > 0) {
        beam.expansion.gains = shortlist_new(SHORTLIST_PER_PLACE * search->settings->beam);
        beam.expansion.openers = shortlist_new(SHORTLIST_PER_PLACE * search->settings->beam);
        ok = advance(&beam, level, error);
        shortlist_clear(&beam.expansion.gains);
        shortlist_clear(&beam.expansion.openers);
    }
    return ok;
}
