/* Meta-knowledge from one relation's rows, after McCreath and Sharma, "Extraction of Meta-Knowledge
 * to Restrict the Hypothesis Space for ILP Systems". */
#pragma once

#include "db/survey.h"
#include "logic/task.h"

/* Both append Properties about the task's line number `line`. The survey must be complete. */

/* The least sets of columns that determine all the others. */
void meta_functions(const Survey *rows, guint line, GArray *properties);

/* For each pair of columns of one type: symmetry and the rest. With `counter`, the rows that are
 * known to be false, only symmetry is sought, and a mirror image that is not listed does not refute
 * it. */
void meta_pairs(const Survey *rows, const Survey *counter, const Relation *relation, guint line,
                GArray *properties);
