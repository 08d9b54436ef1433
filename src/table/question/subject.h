/* The examples of a task on a table. */
#pragma once

#include "table/question/leaks.h"

/* The condition that a row may be an example, interned; NULL if every row may. `created` is the
 * column that says when a row came to be, or NULL. */
const char *subject_teaching(Dialect dialect, const Subject *subject, const Column *created);

/* Counts the rows of `table` for which the subject's condition is true and false. A condition that
 * the server refuses, or that leaves a class empty, is bad input. */
gboolean subject_classify(Db *db, const Subject *subject, const Relation *table, Classes *classes,
                          GError **error);

/* Completes a task on a table whose lines are resolved: its example sources, its population, and
 * what the search needs to know of the tables' sizes and categories. */
gboolean subject_resolve(Task *task, Db *db, const Notes *notes, GError **error);

/* The argument of the first line that is likeliest to say when an example came to be, or -1. */
int subject_date(const Task *task);

/* Without --class there are two: the positives, then the negatives. */
guint subject_count_classes(const Task *task);

/* SQL on the table's own columns for the number of a row's class, or NULL if it has none or may
 * be no example. The caller frees it. */
char *subject_class_number(const Task *task, Dialect dialect);
