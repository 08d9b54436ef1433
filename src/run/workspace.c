#include "run/workspace.h"

#include "bias/domain.h"
#include "bias/resolve.h"
#include "format/task_file.h"

enum { DEFAULT_CONNECTIONS = 4 }; /* more than this is the DBA's decision */

static gboolean open_store(Workspace *workspace, GError **error)
{
    Db *db = workspace->db;
    const char *into = workspace->settings->into;
    workspace->store = (Store){db, db->schema, workspace->notes, NULL};
    if (into != NULL && db->dialect.flavor == FLAVOR_SQLITE)
        note(workspace->notes, NOTE_WARNING, "SQLite has no schemas, so --into is ignored");
    else if (into != NULL)
        return (workspace->store.schema = catalog_schema(db, into, error)) != NULL;
    return TRUE;
}

Workspace *workspace_open(const Settings *settings, const char *task_file, gboolean create,
                          const Notes *notes, GError **error)
{
    g_autoptr(Workspace) workspace = g_new(Workspace, 1);
    *workspace = (Workspace){.settings = settings, .notes = notes};
    DbConfig config = settings->connection;
    config.create = create;
    if (task_file != NULL) {
        g_autoptr(Source) source = source_open(task_file, settings->load.encoding, notes, error);
        if (source == NULL || (workspace->task = task_file_read(source, error)) == NULL)
            return NULL;
        if (settings->negation != TOGGLE_UNSET)
            workspace->task->negation = settings->negation == TOGGLE_ON;
    }
    if (config.database == NULL)
        config.database = task_file != NULL ? workspace->task->schema : settings->into;

    workspace->pool = pool_open(&config, error);
    if (workspace->pool == NULL)
        return NULL;
    workspace->db = pool_get(workspace->pool, 0);
    if (!open_store(workspace, error) ||
        (task_file != NULL && !task_resolve(workspace->task, workspace->db, notes, error)))
        return NULL;
    return g_steal_pointer(&workspace);
}

void workspace_close(Workspace *workspace)
{
    if (workspace == NULL)
        return;
    task_free(workspace->task);
    pool_close(workspace->pool);
    g_free(workspace);
}

guint workspace_threads(const Workspace *workspace)
{
    const guint cores = g_get_num_processors();
    return workspace->settings->threads > 0 ? workspace->settings->threads
                                            : MIN(cores, DEFAULT_CONNECTIONS);
}

static gboolean work_on(const Workspace *workspace, const Engine *engine, CoverWork work,
                        void *data, double *read_seconds, GError **error)
{
    const Settings *settings = workspace->settings;
    const CoverSetup setup = {
        .pool = workspace->pool,
        .task = workspace->task,
        .scratch_schema = workspace->store.schema,
        .threads = engine == &engine_memory && settings->threads == 0
                       ? g_get_num_processors()
                       : workspace_threads(workspace),
        .max_memory = settings->max_memory > 0 ? settings->max_memory : memory_available() / 2,
        .seed = settings->seed,
        .notes = workspace->notes,
    };
    g_autoptr(GTimer) timer = g_timer_new();
    g_autoptr(Cover) cover = cover_open(engine, &setup, error);
    *read_seconds += g_timer_elapsed(timer, NULL);
    return cover != NULL && work(cover, data, error);
}

gboolean workspace_with_cover(Workspace *workspace, CoverWork work, void *data,
                              double *read_seconds, GError **error)
{
    Task *task = workspace->task;
    for (guint i = 0;
         (task->recursive || task->negatives.relation == NULL) && i < task->target.relation->arity;
         i++) {
        if (!domain_find(task, workspace->db, i, error))
            return FALSE;
    }
    if (workspace->settings->engine != ENGINE_SQL) {
        g_autoptr(GError) cause = NULL;
        if (work_on(workspace, &engine_memory, work, data, read_seconds, &cause))
            return TRUE;
        if (workspace->settings->engine == ENGINE_MEMORY || !error_is(cause, ERROR_MEMORY))
            return error_pass(error, &cause);
        note(workspace->notes, NOTE_WARNING, "%s; going on with the SQL engine", cause->message);
    }
    return work_on(workspace, &engine_sql, work, data, read_seconds, error);
}
