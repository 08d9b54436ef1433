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
    Omissions *omissions;         /* of a task on a table */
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

/* How many threads to compute on. */
guint workspace_cores(const Workspace *workspace);

/* The bytes that a memory engine may take. */
guint64 workspace_memory(const Workspace *workspace);

/* The connections that an engine reads from: the replicas', if there are any. */
Pool *workspace_readers(const Workspace *workspace);

/* Calls `work` for the engine that the settings ask for. Under `--engine auto`, if the data turns
 * out not to fit in memory, `work` starts again for the SQL engine. */
typedef gboolean (*EngineWork)(Workspace *workspace, gboolean in_memory, void *data,
                               GError **error);
gboolean workspace_with_engine(Workspace *workspace, EngineWork work, void *data, GError **error);

/* The same with a Cover on that engine. How long it took to open is added to `read_seconds`. */
typedef gboolean (*CoverWork)(Cover *cover, void *data, GError **error);
gboolean workspace_with_cover(Workspace *workspace, CoverWork work, void *data,
                              double *read_seconds, GError **error);
