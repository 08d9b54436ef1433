/* The task files that --task-out asks for: one for each target of a problem. */
#pragma once

#include <jansson.h>

#include "load/problem_task.h"

typedef struct TaskFiles TaskFiles;

/* Makes the texts, and checks that they may be written. The first target gets the file that
 * --task-out names, and any other gets one beside it. */
TaskFiles *task_files_plan(const Problem *problem, const LoadPlan *plan, const Program *program,
                           GError **error);
void task_files_free(TaskFiles *files);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TaskFiles, task_files_free)

/* Writes them, and appends an object to `report` for each. */
gboolean task_files_write(const TaskFiles *files, json_t *report, GError **error);
