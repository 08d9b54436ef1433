/* Judging a recursive theory by what it derives from the background alone.
 *
 * While clauses are refined, the target stands for the positive examples and what the theory has
 * derived so far. Those counts only select candidates. Each is then counted again by the fixpoint,
 * where a clause that merely restates the examples, as p(X, Y) :- p(Y, X) can, gains nothing. */
#pragma once

#include "cover/cover.h"
#include "logic/task.h"

/* Makes the target stand for what `theory` derives, with `examples` too if they are given. */
gboolean recursive_assume(Cover *cover, const Task *task, const Theory *theory,
                          const Bitset *examples, GError **error);

/* Those of `examples` that the theory derives. It leaves the target standing for its fixpoint. */
Bitset *recursive_derive(Cover *cover, const Task *task, const Theory *theory,
                         const Bitset *examples, GError **error);

/* Drops each rule that the others make needless, and puts the base cases first. */
gboolean recursive_reduce(Cover *cover, const Task *task, Theory *theory, const Bitset *examples,
                          GError **error);
