/* Says a rule on a table in plain words, with the names of tables and columns. */
#pragma once

#include <jansson.h>

#include "logic/task.h"

/* As in "plan is 'basic'; has no row in ticket", with the class if the rule gives one. The caller
 * frees it. NULL if the clause does not start with the task's anchor. */
char *words_for(const Task *task, const Clause *clause);

/* Puts that into a rule's JSON as "words", if the clause has any. "conditions" gets one text for
 * each part of body_split() but the anchor. */
void words_add_to(json_t *rule, const Task *task, const Clause *clause);

/* What the task asks, as in "For which rows of customer is churned = 1?". The caller frees it. */
char *words_question(const Task *task);
