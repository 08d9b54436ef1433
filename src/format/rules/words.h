/* Says a rule on a table in plain words, with the names of tables and columns. */
#pragma once

#include "logic/task.h"

/* As in "loan with loan.amount >= 100000, and with min(trans.balance) < 50 before loan.date". The
 * caller frees it. NULL if the clause does not start with the task's anchor. */
char *words_for(const Task *task, const Clause *clause);

/* The same for each condition alone: one text for each part of body_split(), but the anchor. */
GPtrArray *words_conditions(const Task *task, const Clause *clause);

/* What the task asks, as in "Which rows of customer have churned = 1?". The caller frees it. */
char *words_question(const Task *task);
