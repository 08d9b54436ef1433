/* What two specific clauses have in common. Where their constants differ the test goes, and ranges
 * grow to hold both. */
#pragma once

#include "logic/specific.h"

/* Draws a renaming under object identity, which gives each object of `a` one of `b` or UNMAPPED. It
 * takes atom after atom to a random partner, the likest first. The head stays in place. */
void generalise_draw_renaming(const Specific *a, const Specific *b, GRand *random,
                              guint16 *renaming);

/* The atoms of `a` that the renaming turns into atoms of `b`, as far as they stay linked to the
 * head. */
Specific *generalise_intersect(const Specific *a, const Specific *b, const guint16 *renaming);

/* Plotkin's least general generalisation, reduced: each atom of `a` with each of `b`. Where that
 * would be too long, each gets only its likest partners, which is still a generalisation of both.
 */
Specific *generalise_least(const Specific *a, const Specific *b);
