/* The helper predicates of a rules file: those that it both defines and uses, and the task lacks.
 */
#pragma once

#include "format/rules/rules.h"
#include "logic/task.h"

/* Reads the file to find them, and rewinds it. `known` resolves the task's own predicates. The task
 * owns the Relations, which have no clauses yet. */
GPtrArray *helper_file_declare(Task *task, Source *source, const RuleScope *known, GError **error);

/* NULL if none of the helpers is that predicate. */
const Relation *helper_file_find(const GPtrArray *helpers, const char *predicate, guint arity);

/* Checks the helpers' own rules, and moves them from `rules` to their definitions. */
gboolean helper_file_take(const GPtrArray *helpers, GArray *rules, const Relation *target,
                          GError **error);
