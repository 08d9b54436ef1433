/* The refinements of a whole clause, put together from the extensions of its contexts. */
#pragma once

#include "learn/refine/extension.h"

typedef struct Refiner Refiner;

/* An extension, as it applies to one clause. */
typedef struct {
    Extension *extension;
    guint n_parts;    /* of the clause, that it touches */
    guint n_known;    /* the pack's variables below this are the clause's ... */
    const guint *map; /* ... with these numbers */
    VarSet uses;      /* the clause's variables in the new literal or, without one, in the parts */
} Refinement;

typedef struct {
    GArray *list;    /* Refinement */
    GPtrArray *maps; /* what they point into */
} Refinements;

Refiner *refiner_new(const Task *task);
void refiner_free(Refiner *refiner);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Refiner, refiner_free)

/* What it takes to write one literal down, in nats. It grows with the choice that the modes give.
 */
double refiner_literal_cost(const Refiner *refiner);

/* The Relations that have had more than LITERALS_PER_LINE literals in some context so far. */
const GPtrArray *refiner_crowded(const Refiner *refiner);

/* Forgets old contexts if there are many. Earlier Refinements become invalid. */
void refiner_tidy(Refiner *refiner);

/* Every refinement of `clause` that touches each of its parts that has one of `focus`'s variables.
 */
Refinements *refiner_list(Refiner *refiner, const Clause *clause, VarSet focus);
/* Those that touch at most two parts, which are far fewer in a long clause. */
Refinements *refiner_list_pairs(Refiner *refiner, const Clause *clause);
void refinements_free(Refinements *refinements);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Refinements, refinements_free)

/* The clause that one bin of one of the refinement's shapes stands for. The variables that
 * `clause` has keep their numbers unless an equality is folded in. */
Clause *refinement_apply(const Refinement *refinement, const Clause *clause, const Shape *shape,
                         const Bin *bin);
