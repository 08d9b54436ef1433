/* Ties the predicates of a program to tables and views, and infers the types of the new views. */
#pragma once

#include "load/program.h"

/* Finds the table or view of each predicate, among the plan's and the database's, and gives the
 * defined predicates their columns. Fails on an undefined predicate or a clash of types. */
gboolean program_resolve(Program *program, const LoadPlan *plan, GError **error);
