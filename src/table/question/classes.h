/* The classes of a task that predicts a column. */
#pragma once

#include "db/db.h"
#include "logic/task.h"

/* Sets `column` to the subject's class column, and returns its values among the subject's rows as
 * interned constants, the commonest first. */
GPtrArray *classes_read(Db *db, const Subject *subject, const Relation *table, Column *column,
                        GError **error);

/* The condition that a row is of one class, interned. */
const char *classes_condition(Dialect dialect, const Column *column, const char *value);
