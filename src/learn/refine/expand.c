#include "learn/refine/expand.h"

#include "logic/canonical.h"
#include "logic/subsume.h"

enum { FINALISTS = 16 };

/* One shape of one refinement, while its bins are looked at. */
typedef struct {
    Expansion *expansion;
    Shortlist *finalists; /* candidates that would beat the best rule */
    guint needed;         /* positives, to be worth refining */
} Review;

/* If the literals added since some node may be negated as a whole, that node; else NULL. The
 * negation's counts are that node's less the candidate's. */
static const Node *negation_base(const RuleSearch *search, const Node *node,
                                 const Refinement *refinement, const Shape *shape)
{
    const Extension *extension = refinement->extension;
    if (!search->task->negation || extension->literal == NULL || extension->tied ||
        shape->kind != SHAPE_EQUAL || extension->literal->relation == search->task->target.relation)
        return NULL;
    if (refinement->n_parts == 0)
        return node;
    if (node->origin == NULL || refinement->n_parts > 1)
        return NULL;
    const VarSet before = body_variables(node->origin->clause->body);
    const VarSet own = varset_minus(refinement->uses, literal_variables(node->clause->head));
    const Relation *target = search->task->target.relation;
    const gboolean recurs = body_mentions(node->clause->body, target) >
                            body_mentions(node->origin->clause->body, target);
    return varset_meets(own, before) || recurs ? NULL : node->origin;
}

/* Lookahead refines a node only through the variables of its last step. The tests on those alone
 * were scored together with that step. */
static gboolean follows_lookahead(const Node *node, const Refinement *refinement)
{
    if (node->gainless_steps == 0)
        return TRUE;
    return varset_meets(refinement->uses, node->fresh) &&
           (refinement->extension->literal != NULL || refinement->n_parts > 1);
}

/* Recursion derives nothing until the theory has a base case. */
static gboolean may_recur(const RuleSearch *search, const Node *node)
{
    return search->theory->len > 0 && !search->seeks_base &&
           body_mentions(node->clause->body, search->task->target.relation) <
               RECURSIVE_LITERAL_LIMIT;
}

/* Decides which shapes to count. Returns whether there is any. */
static gboolean prepare(Expansion *expansion, const Node *node, const Refinement *refinement)
{
    const RuleSearch *search = expansion->search;
    const Extension *extension = refinement->extension;
    if (!follows_lookahead(node, refinement) ||
        (extension->literal != NULL &&
         extension->literal->relation == search->task->target.relation && !may_recur(search, node)))
        return FALSE;

    gboolean redundant = FALSE;
    if (extension->literal != NULL && !expansion->greedy) {
        g_autoptr(Clause) plain =
            refinement_apply(refinement, node->clause, pack_shape(extension->pack, 0), &(Bin){0});
        if (plain->body->len == node->clause->body->len && extension->exhaustive)
            return FALSE;
        redundant =
            plain->body->len == node->clause->body->len || clause_has_redundant_literal(plain) ||
            (!g_hash_table_add(expansion->scored, canonical_key(plain)) &&
             negation_base(search, node, refinement, pack_shape(extension->pack, 0)) == NULL);
    }

    gboolean any = FALSE;
    guint length = G_MAXUINT;
    guint needed = 0;
    for (guint i = 0; i < extension->pack->shapes->len; i++) {
        Shape *shape = pack_shape(extension->pack, i);
        const guint own = node->length + extension_added_length(extension, shape);
        if (own != length) {
            length = own;
            needed = search_needed_positives(search, length);
        }
        shape->skip = (i == 0 && redundant) || length > search->settings->max_depth ||
                      node->counts.positives < needed;
        shape->min_positives = negation_base(search, node, refinement, shape) != NULL ? 0 : needed;
        any |= !shape->skip;
    }
    return any;
}

static gboolean report(Expansion *expansion, const Candidate *candidate, GError **error)
{
    const SearchSettings *settings = expansion->search->settings;
    g_autoptr(Clause) clause = candidate_clause(candidate);
    g_autofree char *key = canonical_key(clause);
    return clause_has_redundant_literal(clause) ||
           !g_hash_table_add(expansion->scored, g_strconcat("reported ", key, NULL)) ||
           settings->on_candidate(clause, candidate->counts, expansion->search->rule,
                                  settings->candidate_data, error);
}

static void note_most_precise(RuleSearch *search, Counts counts)
{
    const Counts most_precise = search->most_precise;
    const guint64 own = (guint64)counts.negatives * most_precise.positives;
    const guint64 other = (guint64)most_precise.negatives * counts.positives;
    if (counts.positives >= search->settings->min_positives &&
        (own < other || (own == other && counts.positives > most_precise.positives)))
        search->most_precise = counts;
}

/* On shallow data, a linear recursion covers the same as its unrolling. In a recursive task the
 * recursion wins that tie. */
static gboolean recurs_once(const RuleSearch *search, const Candidate *candidate)
{
    const Relation *target = search->task->target.relation;
    const Literal *added = candidate->refinement->extension->literal;
    return search->task->recursive && body_mentions(candidate->parent->clause->body, target) +
                                              (added != NULL && added->relation == target) ==
                                          1;
}

static gboolean review(const Review *state, Candidate *candidate, GError **error)
{
    Expansion *expansion = state->expansion;
    RuleSearch *search = expansion->search;
    const Counts counts = candidate->counts;
    const Node *parent =
        candidate->negated_from != NULL ? candidate->negated_from : candidate->parent;
    if (counts.positives == 0)
        return TRUE;
    if (search->settings->on_candidate != NULL && !report(expansion, candidate, error))
        return FALSE;
    note_most_precise(search, counts);

    const gboolean gains = counts.negatives < parent->counts.negatives;
    if ((gains || parent->length == 0) && search_allows(search, counts, candidate->length) &&
        search_is_improved_by(search, counts, candidate->length)) {
        Candidate finalist = *candidate;
        finalist.rank = search_quality(search, counts, candidate->length);
        finalist.preferred = recurs_once(search, candidate);
        shortlist_add(state->finalists, &finalist);
    }
    if (counts.positives < state->needed || candidate->length >= search->settings->max_depth)
        return TRUE;
    const Extension *extension = candidate->refinement->extension;
    const gboolean opens = extension->opens && candidate->negated_from == NULL;
    candidate->rank = expansion->greedy
                          ? score_gain((Mass){counts.positives, counts.negatives},
                                       (Mass){parent->counts.positives, parent->counts.negatives})
                          : search_guide(search, counts, candidate->length);
    if (counts.negatives > 0 && (gains || opens))
        shortlist_add(&expansion->gains, candidate);
    if (counts.negatives > 0 && opens && candidate->shape == pack_shape(extension->pack, 0) &&
        parent->gainless_steps < search->settings->lookahead)
        shortlist_add(&expansion->openers, candidate);
    return TRUE;
}

static gboolean review_shape(Review *state, Candidate *candidate, GError **error)
{
    const Shape *shape = candidate->shape;
    const RuleSearch *search = state->expansion->search;
    const Node *base = negation_base(search, candidate->parent, candidate->refinement, shape);
    for (guint i = 0; i < shape->bins->len; i++) {
        const Bin *bin = &g_array_index(shape->bins, Bin, i);
        candidate_set_bin(candidate, bin);
        if (!review(state, candidate, error))
            return FALSE;
        if (base == NULL || bin->counts.negatives == 0)
            continue;
        candidate->counts = (Counts){base->counts.positives - bin->counts.positives,
                                     base->counts.negatives - bin->counts.negatives};
        candidate->negated_from = base;
        if (!review(state, candidate, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean review_pack(Review *state, const Node *node, const Refinement *refinement,
                            GError **error)
{
    Pack *pack = refinement->extension->pack;
    for (guint i = 0; i < pack->shapes->len; i++) {
        Candidate candidate = {.order = state->expansion->n_shapes++,
                               .parent = node,
                               .refinement = refinement,
                               .shape = pack_shape(pack, i)};
        candidate.length =
            node->length + extension_added_length(refinement->extension, candidate.shape);
        if (!review_shape(state, &candidate, error))
            return FALSE;
    }
    pack_forget_bins(pack);
    return TRUE;
}

static gboolean offer_finalists(RuleSearch *search, Shortlist *finalists, GError **error)
{
    const guint n_finalists = shortlist_sort(finalists);
    for (guint i = 0; i < n_finalists; i++) {
        const Candidate *candidate = shortlist_at(finalists, i);
        if (!search_is_improved_by(search, candidate->counts, candidate->length))
            break;
        g_autoptr(Clause) clause = candidate_clause(candidate);
        if (!clause_has_redundant_literal(clause) &&
            !search_offer(search, clause, candidate->counts, error))
            return FALSE;
    }
    return TRUE;
}

gboolean expand(Expansion *expansion, Node *node, GError **error)
{
    RuleSearch *search = expansion->search;
    if (node->refinements == NULL)
        node->refinements = refiner_list(search->refiner, node->clause,
                                         node->gainless_steps > 0 ? node->fresh : (VarSet){{0}});
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    g_autoptr(GPtrArray) packs = g_ptr_array_new();
    for (guint i = 0; i < node->refinements->list->len; i++) {
        Refinement *refinement = &g_array_index(node->refinements->list, Refinement, i);
        if (prepare(expansion, node, refinement)) {
            g_ptr_array_add(chosen, refinement);
            g_ptr_array_add(packs, refinement->extension->pack);
        }
    }
    if (!cover_count(search->cover, packs, node->covered, error))
        return FALSE;

    g_auto(Shortlist) finalists = shortlist_new(FINALISTS);
    Review state = {expansion, &finalists, search_needed_positives(search, node->length + 2)};
    for (guint i = 0; i < chosen->len; i++) {
        if (!review_pack(&state, node, chosen->pdata[i], error))
            return FALSE;
    }
    return offer_finalists(search, &finalists, error);
}
