/* The targets of one command, and the task that each has while others are settled or not. */
#pragma once

#include "run/learn/run.h"

typedef struct {
    const char *path;
    Task *parsed; /* not resolved; NULL if it is the only target */
    const char *view;
    Run run;
    Relation learned; /* once it is settled; it borrows the target's columns */
} Target;

typedef struct {
    const Settings *settings;
    const Notes *notes;
    json_t *states;
    GPtrArray *all;     /* Target; the settled ones first */
    GPtrArray *learned; /* the Relations of those that have rules */
} Targets;

void target_free(void *data);

static inline Target *target_at(const Targets *targets, guint position)
{
    return targets->all->pdata[position];
}

/* Adds a target for each file or, if there is none, the one that the settings name. */
gboolean targets_add(const Targets *targets, char *const *task_files, GError **error);

/* Whether a line's relation is the target of `task`, by its predicate or as its view. */
gboolean target_is_named_by(const Task *task, const Relation *relation);

/* The target's task, with lines for just those other targets that are settled. NULL if that leaves
 * none. The caller frees it. */
char *target_task_text(const Targets *targets, const Target *target);

/* With NULL for `text`, the task is the target's file, or comes from the settings. */
Workspace *target_open_workspace(const Targets *targets, const Target *target, const char *text,
                                 const Notes *notes, GError **error);
gboolean target_open_run(const Targets *targets, Target *target, const char *text, GError **error);
