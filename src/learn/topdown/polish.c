#include "learn/topdown/polish.h"

/* The clause less one literal, and less the computation that only it used, which goes to `computed`
 * if that is given. */
static Clause *without(const Clause *clause, guint position, Body *computed)
{
    Clause *shorter = clause_copy(clause);
    g_ptr_array_remove_index(shorter->body, position);
    if (position > 0 && literal_computes(body_at(shorter->body, position - 1))) {
        if (computed != NULL)
            g_ptr_array_add(computed, literal_copy(body_at(shorter->body, position - 1)));
        g_ptr_array_remove_index(shorter->body, position - 1);
    }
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

Clause *polish_without(const Clause *clause, guint position)
{
    g_autoptr(Clause) shorter = without(clause, position, NULL);
    if (!is_removable(clause, shorter))
        return NULL;
    clause_renumber(shorter, NULL);
    return g_steal_pointer(&shorter);
}

/* The literals of search->start stay. The window holds only examples that satisfy them, so dropping
 * one would always look harmless. */
gboolean polish_prune(RuleSearch *search, GError **error)
{
    for (guint position = search->best.clause->body->len; position-- > search->start->body->len;) {
        const Clause *best = search->best.clause;
        g_autoptr(Clause) shorter =
            position < best->body->len ? polish_without(best, position) : NULL;
        if (shorter == NULL)
            continue;
        g_autoptr(Bitset) covered =
            cover_clause(search->cover, shorter, search->window.examples, error);
        if (covered == NULL ||
            !search_offer(search, shorter, cover_counts(search->cover, covered), error))
            return FALSE;
    }
    return TRUE;
}

static gboolean is_threshold(const Literal *literal)
{
    return literal->kind == LITERAL_COMPARE && literal->op >= OP_LESS &&
           !term_is_variable(literal->args[1]);
}

static gboolean retune(RuleSearch *search, guint position, GError **error)
{
    const Literal *test = body_at(search->best.clause->body, position);
    const Column *columns[VARIABLE_LIMIT];
    clause_columns(search->best.clause, columns);
    g_autoptr(Pack) pack = pack_new(NULL);
    Shape *shape = pack_add_shape(pack, test->op <= OP_AT_MOST ? SHAPE_BELOW : SHAPE_AT_LEAST);
    pack->base = without(search->best.clause, position, shape->tests);
    shape_add_slot(shape, test->args[0].variable, columns[test->args[0].variable]);
    shape->min_positives = 1;
    g_autoptr(GPtrArray) packs = g_ptr_array_new();
    g_ptr_array_add(packs, pack);
    if (!cover_count(search->cover, packs, search->window.examples, error))
        return FALSE;

    const guint length = search->best.length;
    const Bin *best = NULL;
    for (guint i = 0; i < shape->bins->len; i++) {
        const Bin *bin = &g_array_index(shape->bins, Bin, i);
        if (search_allows(search, bin->counts, length) &&
            (best == NULL || search_quality(search, bin->counts, length) >
                                 search_quality(search, best->counts, length)))
            best = bin;
    }
    if (best == NULL || search_quality(search, best->counts, length) <
                            search_quality(search, search->best.counts, length))
        return TRUE;
    g_autoptr(Body) moved = body_new();
    shape_instantiate(shape, best, moved);
    body_at(search->best.clause->body, position)->args[1] = body_at(moved, moved->len - 1)->args[1];
    body_at(search->best.clause->body, position)->op = best->op;
    search->best.counts = best->counts;
    return TRUE;
}

gboolean polish_thresholds(RuleSearch *search, GError **error)
{
    const Body *body = search->best.clause->body;
    for (guint i = 0; i < body->len && !search->task->recursive; i++) {
        if (is_threshold(body_at(body, i)) && !retune(search, i, error))
            return FALSE;
    }
    return TRUE;
}
