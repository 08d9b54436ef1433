#include "learn/polish.h"

static Clause *without(const Clause *clause, guint position)
{
    Clause *shorter = clause_copy(clause);
    g_ptr_array_remove_index(shorter->body, position);
    return shorter;
}

/* Without the literal, a negation that shared its variables would come to mean something else. */
static gboolean is_removable(const Clause *clause, const Clause *shorter)
{
    const VarSet head = literal_variables(clause->head);
    const VarSet lost =
        varset_minus(body_bound(clause->body), varset_union(head, body_bound(shorter->body)));
    /* A rule keeps its literal on a head variable, which would otherwise range over a domain. */
    const VarSet unbound =
        varset_minus(varset_both(head, body_bound(clause->body)), body_bound(shorter->body));
    return shorter->body->len > 0 && !varset_meets(lost, body_variables(shorter->body)) &&
           varset_is_empty(unbound) && clause_is_linked(shorter);
}

gboolean polish_prune(Hunt *hunt, GError **error)
{
    for (guint position = hunt->best.clause->body->len; position-- > 0;) {
        g_autoptr(Clause) shorter = without(hunt->best.clause, position);
        if (!is_removable(hunt->best.clause, shorter))
            continue;
        clause_renumber(shorter, NULL);
        g_autoptr(Bitset) covered =
            cover_clause(hunt->cover, shorter, hunt->window.examples, error);
        if (covered == NULL ||
            !hunt_offer(hunt, shorter, cover_counts(hunt->cover, covered), error))
            return FALSE;
    }
    return TRUE;
}

static gboolean is_threshold(const Literal *literal)
{
    return literal->kind == LITERAL_COMPARE &&
           (literal->op == OP_LESS || literal->op == OP_AT_LEAST) &&
           !term_is_variable(literal->args[1]);
}

static gboolean retune(Hunt *hunt, guint position, GError **error)
{
    const Literal *test = body_at(hunt->best.clause->body, position);
    g_autoptr(Pack) pack = pack_new(without(hunt->best.clause, position));
    const Column *columns[VARIABLE_LIMIT];
    clause_columns(pack->base, columns);
    Shape *shape = pack_add_shape(pack, test->op == OP_LESS ? SHAPE_BELOW : SHAPE_AT_LEAST);
    shape_add_slot(shape, test->args[0].variable, columns[test->args[0].variable]);
    shape->min_positives = 1;
    g_autoptr(GPtrArray) packs = g_ptr_array_new();
    g_ptr_array_add(packs, pack);
    if (!cover_count(hunt->cover, packs, hunt->window.examples, error))
        return FALSE;

    const Bin *best = NULL;
    for (guint i = 0; i < shape->bins->len; i++) {
        const Bin *bin = &g_array_index(shape->bins, Bin, i);
        if (hunt_allows(hunt, bin->counts) &&
            (best == NULL || hunt_quality(hunt, bin->counts) > hunt_quality(hunt, best->counts)))
            best = bin;
    }
    if (best == NULL || hunt_quality(hunt, best->counts) < hunt_quality(hunt, hunt->best.counts))
        return TRUE;
    g_autoptr(Body) moved = body_new();
    shape_instantiate(shape, best, moved);
    body_at(hunt->best.clause->body, position)->args[1] = body_at(moved, 0)->args[1];
    hunt->best.counts = best->counts;
    return TRUE;
}

gboolean polish_thresholds(Hunt *hunt, GError **error)
{
    const Body *body = hunt->best.clause->body;
    for (guint i = 0; i < body->len && !hunt->task->recursive; i++) {
        if (is_threshold(body_at(body, i)) && !retune(hunt, i, error))
            return FALSE;
    }
    return TRUE;
}
