/* Reads rules about a task's target: from a user's file, or as they were published. */
#pragma once

#include <jansson.h>

#include "run/workspace.h"

/* Checks each against the task. In a task on a table it also gives them the form that learned rules
 * have: the anchor first, and each test a literal of its own. */

/* The file may define helpers, which become lines of the task. */
Theory *theory_read_file(const Workspace *workspace, const char *path, GError **error);

/* The same for the rules and helpers of a stored result. */
Theory *theory_read_result(const Workspace *workspace, const json_t *result, GError **error);

/* From an array of objects that each have a "clause". */
Theory *theory_read_json(const Task *task, const json_t *rules, GError **error);
