/* Says a rule on a table in plain words, with the names of tables and columns. */
#pragma once

#include <jansson.h>

#include "logic/task.h"

/* One text for each part of body_split() but the anchor, such as "plan is 'basic'" or "has no row
 * in ticket". NULL if the clause does not start with the task's anchor. */
GPtrArray *words_conditions(const Task *task, const Clause *clause);

/* All of those on one line, with the class if the rule gives one; or NULL. The caller frees it. */
char *words_for(const Task *task, const Clause *clause);

/* Puts both into a rule's JSON, as "words" and "conditions", if the clause has them. */
void words_add_to(json_t *rule, const Task *task, const Clause *clause);

/* What the task asks, as in "For which rows of customer is churned = 1?". The caller frees it. */
char *words_question(const Task *task);
