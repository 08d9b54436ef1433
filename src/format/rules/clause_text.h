/* Prints clauses. What is printed reads back the same in both dialects of rules.h. */
#pragma once

#include "logic/clause.h"

/* The clause on one line, without a full stop. The head's n-th argument is the n-th letter, and a
 * variable that occurs once in the body is `_`. The caller frees it. */
char *clause_text(const Clause *clause);

/* The clauses of the theory and of its helpers, with nothing between them, to be hashed. */
char *theory_text(const Theory *theory);

/* The strings of its body's literals, with the same names. */
GPtrArray *clause_literal_texts(const Clause *clause);

/* Appends a name or a text constant, in quotes if it needs them. */
void clause_text_add_atom(GString *out, const char *text);
