#include "logic/extreme.h"

/* The peers, with the variables of the body's first literal in place of their own. NULL unless they
 * match one to one. */
static Body *as_own_rows(const Body *body, const Body *peers, VarSet known)
{
    const Literal *own = body_at(body, 0);
    const Literal *other = body_at(peers, 0);
    const VarSet theirs = varset_minus(literal_variables(other), known);
    if (own->kind != LITERAL_RELATION || own->relation != other->relation ||
        varset_count(theirs) != varset_count(varset_minus(literal_variables(own), known)) ||
        varset_meets(theirs, varset_union(body_bound(body), body_computed(body))))
        return NULL;
    guint map[VARIABLE_LIMIT];
    for (guint i = 0; i < VARIABLE_LIMIT; i++)
        map[i] = i;
    for (guint i = 0; i < own->arity; i++) {
        if (term_is_variable(own->args[i]) && !varset_has(&known, own->args[i].variable) &&
            term_is_variable(other->args[i]) && varset_has(&theirs, other->args[i].variable))
            map[other->args[i].variable] = own->args[i].variable;
    }
    const VarSet linked = varset_union(theirs, known);
    Body *renamed = body_copy(peers);
    for (guint i = 0; renamed != NULL && i < peers->len; i++) {
        literal_rename(body_at(renamed, i), map);
        if (i + 1 < peers->len &&
            !varset_is_empty(varset_minus(literal_variables(body_at(peers, i)), linked)))
            g_clear_pointer(&renamed, g_ptr_array_unref);
    }
    return renamed;
}

static gboolean is_date_of(const Literal *literal, Term term)
{
    for (guint i = 0; i < literal->arity; i++) {
        if (term_is_variable(term) && term_equal(literal->args[i], term))
            return column_kind(&literal->relation->columns[i]) == KIND_DATE;
    }
    return FALSE;
}

static gboolean stands_at(const Body *body, guint position, VarSet known, Extreme *extreme)
{
    const Body *peers = body_at(body, position)->body;
    if (body_at(body, position)->kind != LITERAL_NOT || peers->len < 2 || peers->len > position + 1)
        return FALSE;
    const Literal *test = body_at(peers, peers->len - 1);
    if (test->kind != LITERAL_COMPARE || (test->op != OP_GREATER && test->op != OP_LESS))
        return FALSE;
    *extreme = (Extreme){peers->len - 1, position, test->args[1], test->op == OP_GREATER};
    g_autoptr(Body) renamed = as_own_rows(body, peers, known);
    g_autoptr(Literal) has_date = literal_missing(extreme->date, OP_UNEQUAL);
    gboolean alike = renamed != NULL && is_date_of(body_at(body, 0), extreme->date) &&
                     !term_equal(test->args[0], extreme->date) &&
                     term_equal(body_at(renamed, extreme->n_rows)->args[0], extreme->date) &&
                     literal_equal(body_at(body, position + 1), has_date);
    for (guint i = 0; alike && i < extreme->n_rows; i++)
        alike = literal_equal(body_at(renamed, i), body_at(body, i));
    return alike;
}

gboolean extreme_find(const Body *body, VarSet known, Extreme *extreme)
{
    for (guint position = 1; position + 1 < body->len; position++) {
        if (stands_at(body, position, known, extreme))
            return TRUE;
    }
    return FALSE;
}

Body *extreme_tests(const Body *body, const Extreme *extreme)
{
    Body *tests = body_slice(body, extreme->n_rows, extreme->position);
    g_ptr_array_extend_and_steal(tests, body_slice(body, extreme->position + 2, body->len));
    return tests;
}
