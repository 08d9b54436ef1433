/* --invent: searches again with helper predicates, and keeps those that shorten the theory. */
#pragma once

#include "run/learn/run.h"

/* Takes the place of search_clauses(). Each held-out fold is tested on helpers that were invented
 * without it. */
gboolean search_with_invention(Run *run, GError **error);
