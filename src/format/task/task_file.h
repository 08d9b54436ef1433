/* Reads the task format of docs/task-format.md. */
#pragma once

#include "format/source.h"
#include "logic/task.h"

/* Returns a task whose tables and columns are still only names: bias/ resolves them. */
Task *task_file_read(Source *source, GError **error);
