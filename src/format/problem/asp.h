/* The facts of an answer set program, with those that its plain rules derive. A plain rule has
 * only positive literals, whose arguments are variables or constants. */
#pragma once

#include "format/rules/statement.h"

typedef struct {
    const char *name;     /* interned; NULL for a constraint, a choice or a directive */
    GPtrArray *arguments; /* interned, without spaces; "(a,b)" is one */
    Place place;          /* of the statement that it comes from */
} AspAtom;

typedef struct AspProgram AspProgram;

AspProgram *asp_read(Source *source, GError **error);
void asp_free(AspProgram *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(AspProgram, asp_free)

/* All the AspAtoms of a predicate such as "type/2", which the program keeps. Fails if they depend
 * on a rule that is not plain. */
const GPtrArray *asp_solve(AspProgram *program, const char *indicator, GError **error);

/* Calls `take` on each statement that no asp_solve() has needed. `name` is that of a fact's
 * predicate, and NULL for anything else. */
typedef void (*AspLeftoverFunc)(const Statement *statement, const char *name, void *data);
void asp_visit_leftovers(const AspProgram *program, AspLeftoverFunc take, void *data);
