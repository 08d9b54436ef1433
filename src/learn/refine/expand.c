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

/* The node whose clause, with the rest negated, is also a candidate. Its counts are the difference.
 */
static const Node *negation_base(const Hunt *hunt, const Node *node, const Refinement *refinement,
                                 const Shape *shape)
{
    const Extension *extension = refinement->extension;
    if (!hunt->task->negation || extension->literal == NULL || extension->tied ||
        shape->kind != SHAPE_EQUAL || extension->literal->relation == hunt->task->target.relation)
        return NULL;
    if (refinement->n_parts == 0)
        return node;
    if (node->origin == NULL || refinement->n_parts > 1)
        return NULL;
    const VarSet before = body_variables(node->origin->clause->body);
    const VarSet own = varset_minus(refinement->uses, literal_variables(node->clause->head));
    const Relation *target = hunt->task->target.relation;
    const gboolean recurs = body_mentions(node->clause->body, target) >
                            body_mentions(node->origin->clause->body, target);
    return varset_meets(own, before) || recurs ? NULL : node->origin;
}

/* Lookahead refines a node only through the variables of its last step. The tests on those alone
 * were scored together with that step. */
static gboolean follows_lookahead(const Node *node, const Refinement *refinement)
{
    if (node->idle == 0)
        return TRUE;
    return varset_meets(refinement->uses, node->fresh) &&
           (refinement->extension->literal != NULL || refinement->n_parts > 1);
}

/* Recursion derives nothing until the theory has a base case. */
static gboolean may_recur(const Hunt *hunt, const Node *node)
{
    return hunt->theory->len > 0 && !hunt->seeks_base &&
           body_mentions(node->clause->body, hunt->task->target.relation) < RECURSIVE_LITERAL_LIMIT;
}

/* Decides which shapes to count. Returns whether there is any. */
static gboolean prepare(Expansion *expansion, const Node *node, const Refinement *refinement)
{
    const Hunt *hunt = expansion->hunt;
    const Extension *extension = refinement->extension;
    if (!follows_lookahead(node, refinement) ||
        (extension->literal != NULL &&
         extension->literal->relation == hunt->task->target.relation && !may_recur(hunt, node)))
        return FALSE;

    gboolean redundant = FALSE;
    if (extension->literal != NULL && !task_is_on_table(hunt->task) && !expansion->greedy) {
        g_autoptr(Clause) plain =
            refinement_apply(refinement, node->clause, pack_shape(extension->pack, 0), &(Bin){0});
        if (plain->body->len == node->clause->body->len && extension->exhaustive)
            return FALSE;
        redundant = plain->body->len == node->clause->body->len ||
                    clause_has_redundant_literal(plain) ||
                    (!g_hash_table_add(expansion->scored, canonical_key(plain)) &&
                     negation_base(hunt, node, refinement, pack_shape(extension->pack, 0)) == NULL);
    }

    gboolean any = FALSE;
    Size size = {G_MAXUINT, 0};
    guint needed = 0;
    for (guint i = 0; i < extension->pack->shapes->len; i++) {
        Shape *shape = pack_shape(extension->pack, i);
        const Size own =
            size_after(hunt->task, refiner_costs(hunt->refiner), node->size, extension, shape);
        if (own.length != size.length)
            needed = hunt_needed_positives(hunt, size = own);
        shape->skip = (i == 0 && redundant) || size.length > hunt->settings->max_depth ||
                      node->counts.positives < needed;
        shape->min_positives = negation_base(hunt, node, refinement, shape) != NULL ? 0 : needed;
        any |= !shape->skip;
    }
    return any;
}

static gboolean report(Expansion *expansion, const Candidate *candidate, GError **error)
{
    const SearchSettings *settings = expansion->hunt->settings;
    g_autoptr(Clause) clause = candidate_clause(candidate);
    g_autofree char *key = canonical_key(clause);
    return clause_has_redundant_literal(clause) ||
           !g_hash_table_add(expansion->scored, g_strconcat("reported ", key, NULL)) ||
           settings->on_candidate(clause, candidate->counts, expansion->hunt->rule,
                                  settings->candidate_data, error);
}

static void note_nearest(Hunt *hunt, Counts counts)
{
    const Counts nearest = hunt->nearest;
    const guint64 own = (guint64)counts.negatives * nearest.positives;
    const guint64 other = (guint64)nearest.negatives * counts.positives;
    if (counts.positives >= hunt->settings->min_positives &&
        (own < other || (own == other && counts.positives > nearest.positives)))
        hunt->nearest = counts;
}

/* On shallow data, linear recursion ties with its own unrolling. It is what the task asks for. */
static gboolean recurs_once(const Hunt *hunt, const Candidate *candidate)
{
    const Relation *target = hunt->task->target.relation;
    const Literal *added = candidate->refinement->extension->literal;
    return hunt->task->recursive && body_mentions(candidate->parent->clause->body, target) +
                                            (added != NULL && added->relation == target) ==
                                        1;
}

/* Where conditions have a cost, one that does not earn half of it is no step towards a rule. */
static gboolean pays_its_way(const Hunt *hunt, const Node *parent, const Candidate *candidate)
{
    return !task_is_on_table(hunt->task) ||
           hunt_evidence(hunt, candidate->counts) - hunt_evidence(hunt, parent->counts) >
               (candidate->size.cost - parent->size.cost) / 2;
}

static gboolean review(const Review *state, Candidate *candidate, GError **error)
{
    Expansion *expansion = state->expansion;
    Hunt *hunt = expansion->hunt;
    const Counts counts = candidate->counts;
    const Node *parent =
        candidate->negated_from != NULL ? candidate->negated_from : candidate->parent;
    if (counts.positives == 0)
        return TRUE;
    if (hunt->settings->on_candidate != NULL && !report(expansion, candidate, error))
        return FALSE;
    note_nearest(hunt, counts);

    const gboolean gains = counts.negatives < parent->counts.negatives;
    if ((gains || parent->size.length == 0) && hunt_allows(hunt, counts, candidate->size) &&
        hunt_is_improved_by(hunt, counts, candidate->size)) {
        Candidate finalist = *candidate;
        finalist.rank = hunt_quality(hunt, counts, candidate->size);
        finalist.preferred = recurs_once(hunt, candidate);
        shortlist_add(state->finalists, &finalist);
    }
    if (counts.positives < state->needed || candidate->size.length >= hunt->settings->max_depth ||
        !pays_its_way(hunt, parent, candidate))
        return TRUE;
    const Extension *extension = candidate->refinement->extension;
    const gboolean opens = extension->opens && candidate->negated_from == NULL;
    candidate->rank = expansion->greedy
                          ? score_gain((Mass){counts.positives, counts.negatives},
                                       (Mass){parent->counts.positives, parent->counts.negatives})
                          : hunt_guide(hunt, counts, candidate->size);
    if (counts.negatives > 0 && (gains || opens))
        shortlist_add(&expansion->gains, candidate);
    if (counts.negatives > 0 && opens && candidate->shape == pack_shape(extension->pack, 0) &&
        parent->idle < hunt->settings->lookahead)
        shortlist_add(&expansion->openers, candidate);
    return TRUE;
}

static gboolean review_shape(Review *state, Candidate *candidate, GError **error)
{
    const Shape *shape = candidate->shape;
    const Hunt *hunt = state->expansion->hunt;
    const Node *base = negation_base(hunt, candidate->parent, candidate->refinement, shape);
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
    const Hunt *hunt = state->expansion->hunt;
    Pack *pack = refinement->extension->pack;
    for (guint i = 0; i < pack->shapes->len; i++) {
        Candidate candidate = {.order = state->expansion->n_shapes++,
                               .parent = node,
                               .refinement = refinement,
                               .shape = pack_shape(pack, i)};
        candidate.size = size_after(hunt->task, refiner_costs(hunt->refiner), node->size,
                                    refinement->extension, candidate.shape);
        if (!review_shape(state, &candidate, error))
            return FALSE;
    }
    pack_forget_bins(pack);
    return TRUE;
}

static gboolean offer_finalists(Hunt *hunt, Shortlist *finalists, GError **error)
{
    const guint n_finalists = shortlist_sort(finalists);
    for (guint i = 0; i < n_finalists; i++) {
        const Candidate *candidate = shortlist_at(finalists, i);
        if (!hunt_is_improved_by(hunt, candidate->counts, candidate->size))
            break;
        g_autoptr(Clause) clause = candidate_clause(candidate);
        if (!clause_has_redundant_literal(clause) &&
            !hunt_offer(hunt, clause, candidate->counts, error))
            return FALSE;
    }
    return TRUE;
}

gboolean expand(Expansion *expansion, Node *node, GError **error)
{
    Hunt *hunt = expansion->hunt;
    if (node->refinements == NULL)
        node->refinements =
            refiner_list(hunt->refiner, node->clause, node->idle > 0 ? node->fresh : (VarSet){{0}});
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    g_autoptr(GPtrArray) packs = g_ptr_array_new();
    for (guint i = 0; i < node->refinements->list->len; i++) {
        Refinement *refinement = &g_array_index(node->refinements->list, Refinement, i);
        if (prepare(expansion, node, refinement)) {
            g_ptr_array_add(chosen, refinement);
            g_ptr_array_add(packs, refinement->extension->pack);
        }
    }
    if (!cover_count(hunt->cover, packs, node->covered, error))
        return FALSE;

    g_auto(Shortlist) finalists = shortlist_new(FINALISTS);
    Review state = {expansion, &finalists,
                    hunt_needed_positives(hunt, (Size){node->size.length + 2, node->size.cost})};
    for (guint i = 0; i < chosen->len; i++) {
        if (!review_pack(&state, node, chosen->pdata[i], error))
            return FALSE;
    }
    return offer_finalists(hunt, &finalists, error);
}
