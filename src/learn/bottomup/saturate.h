/* Saturation: all that the modes allow to be said of one example, which is Aleph's bottom clause.
 */
#pragma once

#include "cover/cover.h"
#include "logic/specific.h"
#include "logic/task.h"

/* Keeps the facts that it has fetched, and the clauses that it has made. */
typedef struct Saturator Saturator;

/* `depth` is how many joins lead away from the head. Where the task is recursive, the facts of the
 * target are `positives`. */
Saturator *saturator_new(const Task *task, Cover *cover, const Bitset *positives, guint depth);
void saturator_free(Saturator *saturator);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Saturator, saturator_free)

/* The saturator owns the result. */
const Specific *saturate(Saturator *saturator, guint example, GError **error);
