/* Folds clauses that differ in one part into one clause that uses a helper. This is the
 * intra-construction of inverse resolution:
 *
 *     p(A, B) :- mother(A, C), q(C, B)          p(A, B) :- h(A, C), q(C, B)
 *     p(A, B) :- father(A, C), q(C, B)    =>    h(A, B) :- mother(A, B)
 *                                               h(A, B) :- father(A, B)
 */
#pragma once

#include "logic/helper.h"

/* The helpers that would each fold some of the theory's clauses, in an array that owns them. Those
 * that leave the theory shortest come first. None is recursive. */
GPtrArray *folding_propose(const Theory *theory);

/* A new helper that has the rows of both relations, which have the same arity. */
Relation *folding_unite(const Relation *first, const Relation *second);

/* Whether two helpers have the same clauses. */
gboolean folding_same_helper(const Relation *first, const Relation *second);

/* A theory that means the same, with the helper wherever it can stand. */
Theory *folding_apply(const Theory *theory, const Relation *helper);

/* Whether the theory would be longer if the helper's clauses were written out in its rules. */
gboolean folding_pays(const Theory *theory, const Relation *helper);
