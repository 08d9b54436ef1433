/* Keys that tell when two clauses are the same. */
#pragma once

#include "logic/clause.h"

/* A string that two clauses share just when they differ only in the names of their variables and
 * the order of their literals. Valid within one process. The caller frees it. */
char *canonical_key(const Clause *clause);

/* The same, but the order of the literals counts. */
char *canonical_key_in_order(const Clause *clause);
