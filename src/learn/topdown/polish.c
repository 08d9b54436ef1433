#include "learn/topdown/polish.h"

/* The clause less one literal, and less the computations that nothing then uses. */
static Clause *without(const Clause *clause, guint position)
{
    Clause *shorter = clause_copy(clause);
    Body *body = shorter->body;
    g_ptr_array_remove_index(body, position);
    for (guint i = position; i-- > 0;) {
        const VarSet later = body_variables_between(body, i + 1, body->len);
        if (literal_computes(body_at(body, i)) &&
            !varset_has(&later, body_at(body, i)->args[0].variable))
            g_ptr_array_remove_index(body, i);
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
    g_autoptr(Clause) shorter = without(clause, position);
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

/* An engine wants a computed slot to be computed by the shape. So this copies what the test at
 * `position` needs into `tests`, and returns the variable that it then has. The copies get new
 * variables, since the rest of the clause may keep the originals. */
static guint copy_computations(const Clause *clause, guint position, Body *tests)
{
    guint map[VARIABLE_LIMIT];
    for (guint i = 0; i < VARIABLE_LIMIT; i++)
        map[i] = i;
    VarSet needed = literal_variables(body_at(clause->body, position));
    for (guint i = position, next = clause_variable_limit(clause); i-- > 0;) {
        const Literal *literal = body_at(clause->body, i);
        if (!literal_computes(literal) || !varset_has(&needed, literal->args[0].variable))
            continue;
        needed = varset_union(needed, literal_variables(literal));
        map[literal->args[0].variable] = next++;
        g_ptr_array_insert(tests, 0, literal_copy(literal));
    }
    for (guint i = 0; i < tests->len; i++)
        literal_rename(body_at(tests, i), map);
    return map[body_at(clause->body, position)->args[0].variable];
}

static gboolean retune(RuleSearch *search, guint position, GError **error)
{
    const Literal *test = body_at(search->best.clause->body, position);
    const Column *columns[VARIABLE_LIMIT];
    clause_columns(search->best.clause, columns);
    g_autoptr(Pack) pack = pack_new(without(search->best.clause, position));
    Shape *shape = pack_add_shape(pack, test->op <= OP_AT_MOST ? SHAPE_BELOW : SHAPE_AT_LEAST);
    shape_add_slot(shape, copy_computations(search->best.clause, position, shape->tests),
                   columns[test->args[0].variable]);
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
    /* copy_computations() takes up to one new variable for each literal. */
    if (search->task->recursive ||
        clause_variable_limit(search->best.clause) + body->len > VARIABLE_LIMIT)
        return TRUE;
    for (guint i = 0; i < body->len; i++) {
        if (is_threshold(body_at(body, i)) && !retune(search, i, error))
            return FALSE;
    }
    return TRUE;
}
