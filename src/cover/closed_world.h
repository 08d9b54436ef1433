/* Negative examples for a task that names none: every tuple over the arguments' domains that is not
 * a positive example. */
#pragma once

#include "cover/examples.h"

enum { CLOSED_WORLD_LIMIT = 100000 }; /* of a larger world, this many tuples are drawn */

/* Appends the negatives to `examples`, which holds the positives. The task has all its domains. */
gboolean closed_world_add(Examples *examples, Codebook *book, Db *db, const Task *task,
                          guint64 seed, const Notes *notes, GError **error);
