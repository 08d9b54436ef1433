/* The domain of a target's argument: the values of its type in the background and the examples. */
#pragma once

#include "db/db.h"
#include "logic/task.h"

/* Sets task->domains[argument], unless it is set. Columns with the argument's declared type belong
 * to it. Without a declared type, so does each column that shares a value with one that belongs. */
gboolean domain_find(Task *task, Db *db, guint argument, GError **error);

gboolean domain_share_a_value(Db *db, const Origin *a, const Origin *b, gboolean *shared,
                              GError **error);

/* A copy of the theory in which task_ground() has been applied to each clause. */
Theory *domain_ground_theory(Task *task, Db *db, const Theory *theory, GError **error);
