/* What the modes allow each variable of a clause to be used for. */
#pragma once

#include "logic/task.h"

typedef struct {
    const Column *column; /* the first in which it stands */
    guint modes;          /* of all the columns in which it may stand for a value of its own */
    gboolean head;
    gboolean old;      /* a body variable that mode `o` may take */
    const char *fixed; /* the column name under which mode `f` shares it, or NULL */
} Variable;

typedef struct {
    guint count;
    Variable at[VARIABLE_LIMIT];
} Variables;

/* Describes the variables of the head and of the relation literals; a nested one has no column. */
void variables_describe(Variables *variables, const Task *task, const Clause *clause);

/* The variable that mode `f` shares under `name`, or -1. */
int variables_find_fixed(const Variables *variables, const char *name);
