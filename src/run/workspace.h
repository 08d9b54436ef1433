/* What every command opens first: the connections, the place to write, and the task if it has one.
 */
#pragma once

#include "cover/engine.h"
#include "run/settings.h"

typedef struct {
    const Settings *settings;
    const Notes *notes;
    Pool *pool;
    Pool *replicas;               /* NULL without --replica */
    Db *db;                       /* the pool's first */
    Store store;                  /* --into, or beside the data */
    Task *task;                   /* resolved; NULL without a task file */
    const GPtrArray *unpublished; /* for the task */
} Workspace;

/* `create` allows a new SQLite file. */
Workspace *workspace_open(const Settings *settings, gboolean create, const Notes *notes,
                          GError **error);

/* Also gets the task: from `task_file` or, if that is NULL, by discovery from --table. A file is
 * completed by discovery if a line has no modes, or if `complete` is set. */
Workspace *workspace_open_task(const Settings *settings, const char *task_file, gboolean complete,
                               const Notes *notes, GError **error);
/* The same for a task that is open already. Its lines may name the `unpublished` Relations, if
 * there are any. */
Workspace *workspace_open_source(const Settings *settings, Source *task,
                                 const GPtrArray *unpublished, const Notes *notes, GError **error);

void workspace_close(Workspace *workspace);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Workspace, workspace_close)

/* Statements sent so far, to any server. */
guint64 workspace_queries(const Workspace *workspace);

/* How many connections to use. */
guint workspace_threads(const Workspace *workspace);

/* Opens the engine that the settings ask for, and calls `work` with it. Under `--engine auto`, if
 * the data turns out not to fit in memory, `work` starts again on the SQL engine. `read_seconds` is
 * set to how long the opening took. */
typedef gboolean (*CoverWork)(Cover *cover, void *data, GError **error);
gboolean workspace_with_cover(Workspace *workspace, CoverWork work, void *data,
                              double *read_seconds, GError **error);
