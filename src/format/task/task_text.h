/* Writes a task in the format that format/task_file.h reads. */
#pragma once

#include "logic/task.h"

/* `remarks` are strings, which become comments at the top. The caller frees the result. */
char *task_text(const Task *task, const GPtrArray *remarks);

/* Appends one table line, without its ending. */
void task_text_add_line(GString *text, const TaskLine *line);
