/* Makes the dates of a task on a table compare as moments, however they are stored. */
#pragma once

#include "db/sql.h"
#include "logic/task.h"

/* For a task whose lines have their columns. Lines may gain arguments at their ends:
 *
 *   - A key or a join column stays as it is stored, so with mode u a second argument has its date.
 *   - If AS_OF is a date, the first line gets an argument that holds it.
 *   - If any line has mode w, the first also gets one for the start of the AS_OF day. */
gboolean moments_resolve(Task *task, Dialect dialect, GError **error);
