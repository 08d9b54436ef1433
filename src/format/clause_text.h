/* Prints clauses. What is printed reads back the same in both dialects of format/rules.h. */
#pragma once

#include "logic/clause.h"

/* The clause on one line, without a full stop. The head's n-th argument is the n-th letter, and a
 * variable that occurs once in the body is `_`. The caller frees it. */
char *clause_text(const Clause *clause);
