/* The join paths that lead away from a clause, in a task on a table. */
#pragma once

#include "logic/task.h"

typedef struct {
    Body *literals;      /* its relation literals, each followed by its cut if it has one */
    guint next_variable; /* the first that is unused */
    const Literal *end;  /* its last relation literal */
    const Literal *many; /* its first that matches many rows, or NULL */
    int date;            /* the variable that dates the last such row, or -1 */
    double fan_out;      /* about how many solutions it has for each example */

    const Property *last_join; /* and which way it was taken: to the parent, or to the children */
    gboolean went_up;
    gboolean shared; /* it has been up, so many examples may reach the same rows */
    guint64 joins;   /* a bit for each join and direction that it has taken */
    guint length;    /* in relation literals */
} Path;

/* The Paths from the relation literals of `context`, from position `first` on, the shortest first.
 * Those that would multiply the data many times over are left out. */
GArray *paths_find(const Task *task, const Clause *context, guint first, guint max_length);
