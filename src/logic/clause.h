/* Horn clauses, and theories, which are lists of them. */
#pragma once

#include "logic/literal.h"

enum { RULE_LITERAL_LIMIT = 60 }; /* MySQL joins at most 61 tables */

typedef struct {
    Literal *head; /* may hold constants, and a variable twice */
    Body *body;
} Clause;

/* An array that owns its Clauses. */
typedef GPtrArray Theory;

/* A clause with an empty body. Takes `head` over. */
Clause *clause_new(Literal *head);
/* The clause that covers everything: each argument is a variable of its own. */
Clause *clause_most_general(const Relation *target);
Clause *clause_copy(const Clause *clause);
void clause_free(Clause *clause);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Clause, clause_free)

Theory *theory_new(void);
Theory *theory_copy(const Theory *theory);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Theory, g_ptr_array_unref)

static inline Clause *theory_at(const Theory *theory, guint position)
{
    return theory->pdata[position];
}

/* How many literals its own clauses have, with their heads. */
guint theory_own_size(const Theory *theory);

/* Whether a body of the theory itself has the relation. */
gboolean theory_mentions(const Theory *theory, const Relation *relation);

/* Whether the body mentions the head's relation. */
gboolean clause_is_recursive(const Clause *clause);
gboolean theory_is_recursive(const Theory *theory);

/* Moves the recursive clauses to the end, and keeps the order otherwise. */
void theory_put_base_first(Theory *theory);

/* One more than its highest variable. */
guint clause_variable_limit(const Clause *clause);

/* The variables that first appear in the body literal at `position`. */
VarSet clause_new_variables(const Clause *clause, guint position);

/* The variables that only its last literal has. */
VarSet clause_last_variables(const Clause *clause);

/* Numbers the variables from 0 in order of appearance, and returns how many there are. If
 * `previous` is given, previous[v] becomes the number that variable v had before. */
guint clause_renumber(Clause *clause, guint *previous);

/* Puts each `X = Y` and `X = constant` into effect by substitution, and drops repeated literals.
 * An equality with a constant stays if another test needs the variable. */
void clause_fold(Clause *clause);

/* The reverse, for the head alone: each of its arguments becomes a variable of its own, numbered
 * from 0, and what they were becomes equalities in the body. */
void clause_unfold_head(Clause *clause);

/* Appends a copy of `body`. Its variables from `shared` on get numbers that the clause does not
 * use. Returns FALSE, and does nothing, if that would take more than half of all there are. */
gboolean clause_conjoin(Clause *clause, const Body *body, guint shared);

/* Sets columns[v] to the first column of known type in which variable v stands, or to NULL.
 * `columns` has VARIABLE_LIMIT places. */
void clause_columns(const Clause *clause, const Column **columns);

/* The same for a body alone. */
void body_columns(const Body *body, const Column **columns);

/* Whether every test's variables have a value, and every literal is linked to the head. */
gboolean clause_is_linked(const Clause *clause);

/* Whether a relation literal of the body gives each variable of the head a value. */
gboolean clause_binds_head(const Clause *clause);

/* A copy in which each relation that is a key of `replacements` has given way to its value. */
Clause *clause_translate(const Clause *clause, GHashTable *replacements);
