#include "logic/subsume.h"

/* A search for a substitution that maps a body into itself less one literal. */
typedef struct {
    const Body *body;
    guint without;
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
    gboolean same = from->kind == to->kind && from->op == to->op && from->relation == to->relation;
    for (guint i = 0; same && i < from->arity; i++)
        same = match_term(match, from->args[i], &to->args[i]);
    return same;
}

/* Maps the literals from `step` on. The one left out goes first, as it is the likeliest to fail. */
static gboolean match_from(Match *match, guint step)
{
    const Body *body = match->body;
    if (step == body->len)
        return TRUE;
    const Literal *from = body_at(body, (match->without + step) % body->len);
    if (from->body != NULL)
        return match_from(match, step + 1);

    const guint n_bound = match->n_bound;
    gboolean found = FALSE;
    for (guint i = 0; i < body->len && !found; i++) {
        found = i != match->without && match_literal(match, from, body_at(body, i)) &&
                match_from(match, step + 1);
        while (match->n_bound > n_bound)
            match->image[match->trail[--match->n_bound]] = NULL;
    }
    return found;
}

gboolean clause_has_redundant_literal(const Clause *clause)
{
    Match match = {.body = clause->body, .pinned = literal_variables(clause->head)};
    /* Substituting inside a negation does not make it weaker, so those stay as they are. */
    for (guint i = 0; i < clause->body->len; i++) {
        if (body_at(clause->body, i)->body != NULL)
            match.pinned = varset_union(match.pinned, literal_variables(body_at(clause->body, i)));
    }
    for (; match.without < clause->body->len; match.without++) {
        if (body_at(clause->body, match.without)->kind == LITERAL_RELATION && match_from(&match, 0))
            return TRUE;
    }
    return FALSE;
}
