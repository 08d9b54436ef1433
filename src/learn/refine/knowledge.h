/* Uses a task's meta-knowledge to rule clauses out before they are scored. */
#pragma once

#include "logic/task.h"

/* Whether the properties let `literal` follow `context`, whose variables are all known. It may not:
 *
 *     without the inputs of some function of its relation, unless the task is relaxed;
 *     if a function makes it repeat an earlier literal;
 *     if it is the mirror image of a symmetric literal that is tried instead;
 *     if anti-symmetry or irreflexivity makes it fail;
 *     if reflexivity or transitivity makes it hold anyway. */
gboolean knowledge_allows(const Task *task, const Clause *context, const Literal *literal);

/* Whether any property would rule less out once the task is relaxed. */
gboolean knowledge_can_relax(const Task *task);
