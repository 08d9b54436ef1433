/* Gives the columns of one declared type one kind of value, so that SQL joins them as Prolog does.
 */
#pragma once

#include "format/problem/problem.h"
#include "load/plan.h"

/* Where a type has numbers in one column and words in another, makes them all text. To be called
 * once the spellings are settled, and before the columns are. */
void type_kinds_unify(const Problem *problem, const LoadPlan *plan);
