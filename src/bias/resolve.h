/* Matches the names in a task to the catalog, and checks that its types fit together. */
#pragma once

#include "base/notes.h"
#include "db/db.h"
#include "logic/task.h"

/* Fills in every relation's table and columns, and the types of the target's arguments. */
gboolean task_resolve(Task *task, Db *db, const Notes *notes, GError **error);
