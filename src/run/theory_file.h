/* Reads rules about a task's target: from a user's file, or as they were published. */
#pragma once

#include "run/workspace.h"

/* Checks each against the task. In a task on a table it also gives them the form that learned rules
 * have: the anchor first, and each test a literal of its own. */
Theory *theory_read(const Task *task, Source *source, const Notes *notes, GError **error);

Theory *theory_read_file(const Workspace *workspace, const char *path, GError **error);
