/* Theta-subsumption, to find literals that add nothing. */
#pragma once

#include "logic/clause.h"

/* Whether the clause means the same without one of its relation literals, as
 * `p(A) :- q(A, B), q(A, c)` does without its first. */
gboolean clause_has_redundant_literal(const Clause *clause);

/* Takes such literals out, as far as the rest can do without their variables. */
void clause_drop_redundant(Clause *clause);
