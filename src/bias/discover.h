/* Completes a task file from its data. */
#pragma once

#include "db/db.h"
#include "logic/task.h"

/* Adds types, missing modes and meta-knowledge to a resolved task that has example tables. Returns
 * its text, which the caller frees. */
char *discover_task(Db *db, Task *task, GError **error);
