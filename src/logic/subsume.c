#include "logic/subsume.h"

/* A search for a substitution that maps a body into itself less one literal. */
typedef struct {
    const Body *body;
    guint without;
    gboolean *mapped;                  /* by position */
    const Term *image[VARIABLE_LIMIT]; /* by variable; NULL while unbound */
    VarSet pinned;                     /* variables that must stay themselves */
    guint16 trail[VARIABLE_LIMIT];     /* the bound variables, in order */
    guint n_bound;
} Match;

static gboolean match_term(Match *match, Term from, const Term *to)
{
    if (!term_is_variable(from) || varset_has(&match->pinned, from.variable))
        return term_equal(from, *to);
    if (match->image[from.variable] != NULL)
        return term_equal(*match->image[from.variable], *to);
    match->image[from.variable] = to;
    match->trail[match->n_bound++] = (guint16)from.variable;
    return TRUE;
}

static gboolean match_literal(Match *match, const Literal *from, const Literal *to)
{
    gboolean same = from->kind == to->kind && from->op == to->op &&
                    from->relation == to->relation && from->arity == to->arity;
    for (guint i = 0; same && i < from->arity; i++)
        same = match_term(match, from->args[i], &to->args[i]);
    return same;
}

static gboolean has_moved_variable(const Match *match, const Literal *literal)
{
    for (guint i = 0; i < literal->arity; i++) {
        const Term term = literal->args[i];
        const Term *image = term_is_variable(term) ? match->image[term.variable] : NULL;
        if (image != NULL && !term_equal(*image, term))
            return TRUE;
    }
    return FALSE;
}

/* A literal that still needs an image, or the body's length. One whose variables have not moved can
 * be its own, which keeps the search away from the rest of a long body. */
static guint next_to_map(const Match *match)
{
    guint position = 0;
    while (position < match->body->len &&
           (match->mapped[position] || !has_moved_variable(match, body_at(match->body, position))))
        position++;
    return position;
}

/* Maps the literal at `position`, and then all that this moves. */
static gboolean match_from(Match *match, guint position)
{
    const Body *body = match->body;
    if (position == body->len)
        return TRUE;
    const guint n_bound = match->n_bound;
    gboolean found = FALSE;
    match->mapped[position] = TRUE;
    for (guint i = 0; i < body->len && !found; i++) {
        found = i != match->without &&
                match_literal(match, body_at(body, position), body_at(body, i)) &&
                match_from(match, next_to_map(match));
        while (match->n_bound > n_bound)
            match->image[match->trail[--match->n_bound]] = NULL;
    }
    match->mapped[position] = FALSE;
    return found;
}

/* The position of the first redundant literal, or the body's length. */
static guint find_redundant(const Clause *clause)
{
    g_autofree gboolean *mapped = g_new0(gboolean, clause->body->len);
    Match match = {
        .body = clause->body, .mapped = mapped, .pinned = literal_variables(clause->head)};
    /* Substituting inside a negation does not make it weaker, so those stay as they are. */
    for (guint i = 0; i < clause->body->len; i++) {
        if (body_at(clause->body, i)->body != NULL)
            match.pinned = varset_union(match.pinned, literal_variables(body_at(clause->body, i)));
    }
    for (; match.without < clause->body->len; match.without++) {
        if (body_at(clause->body, match.without)->kind == LITERAL_RELATION &&
            match_from(&match, match.without))
            break;
    }
    return match.without;
}

gboolean clause_has_redundant_literal(const Clause *clause)
{
    return find_redundant(clause) < clause->body->len;
}

void clause_drop_redundant(Clause *clause)
{
    for (guint position = 0; (position = find_redundant(clause)) < clause->body->len;) {
        g_autoptr(Clause) shorter = clause_copy(clause);
        g_ptr_array_remove_index(shorter->body, position);
        /* What hangs on the literal is redundant too, but a test cannot go by itself. */
        if (!clause_is_linked(shorter) ||
            varset_meets(varset_minus(body_bound(clause->body), body_bound(shorter->body)),
                         body_variables(shorter->body)))
            return;
        g_ptr_array_remove_index(clause->body, position);
    }
}
