/* Clauses from text, for tests. Predicates are made up as they are met, and kept. */
#pragma once

#include "format/rules/rules.h"

/* NULL if the text does not parse; then `message` is set, if it is given. */
Clause *clause_from(const char *text, Syntax syntax, char **message);

static inline Clause *prolog(const char *text)
{
    return clause_from(text, SYNTAX_PROLOG, NULL);
}
