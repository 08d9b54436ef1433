/* Checks a clause that a person wrote against the columns that it uses. */
#pragma once

#include "logic/clause.h"

/* Fails if a variable joins or is compared with a column of another kind, if a constant does not
 * suit its column, if text is ordered against a number, or if a test uses a variable that has no
 * value; those in `given` have one. Respells the constants canonically. `names` holds each
 * variable's name, for the message. */
gboolean clause_typecheck(Clause *clause, VarSet given, const GPtrArray *names, GError **error);
