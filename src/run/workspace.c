#include "run/workspace.h"

#include "bias/discover.h"
#include "bias/domain.h"
#include "bias/resolve.h"
#include "db/capability.h"
#include "format/task/task_file.h"
#include "table/question/subject.h"

enum { DEFAULT_CONNECTIONS = 4 }; /* more than this is the DBA's decision */

static Workspace *workspace_new(const Settings *settings, const Notes *notes)
{
    Workspace *workspace = g_new(Workspace, 1);
    *workspace = (Workspace){.settings = settings, .notes = notes, .omissions = omissions_new()};
    return workspace;
}

static gboolean open_store(Workspace *workspace, GError **error)
{
    Db *db = workspace->db;
    const char *into = workspace->settings->into;
    workspace->store = (Store){db, db->schema, workspace->notes, NULL};
    if (into != NULL && !dialect_has(db->dialect, CAPABILITY_SCHEMAS))
        note(workspace->notes, NOTE_WARNING, "SQLite has no schemas, so --into is ignored");
    else if (into != NULL)
        return (workspace->store.schema = catalog_schema(db, into, error)) != NULL;
    return TRUE;
}

static gboolean connect_to(Workspace *workspace, const char *schema, gboolean create,
                           GError **error)
{
    DbConfig config = workspace->settings->connection;
    config.create = create;
    if (config.database == NULL)
        config.database = schema;
    workspace->pool = pool_open(&config, error);
    if (workspace->pool == NULL)
        return FALSE;
    workspace->db = pool_get(workspace->pool, 0);
    const char *replicas = workspace->settings->replicas;
    return (replicas == NULL ||
            (workspace->replicas = pool_open_replicas(workspace->pool, replicas, error)) != NULL) &&
           open_store(workspace, error);
}

Workspace *workspace_open(const Settings *settings, gboolean create, const Notes *notes,
                          GError **error)
{
    g_autoptr(Workspace) workspace = workspace_new(settings, notes);
    return connect_to(workspace, settings->into, create, error) ? g_steal_pointer(&workspace)
                                                                : NULL;
}

static gboolean read_task(Workspace *workspace, Source *source, GError **error)
{
    task_free(workspace->task);
    workspace->task = source != NULL ? task_file_read(source, error) : NULL;
    if (workspace->task != NULL)
        workspace->task->unpublished = workspace->unpublished;
    if (workspace->task != NULL && workspace->settings->negation != TOGGLE_UNSET)
        workspace->task->negation = workspace->settings->negation == TOGGLE_ON;
    return workspace->task != NULL;
}

static gboolean resolve(const Workspace *workspace, GError **error)
{
    Task *task = workspace->task;
    return task_resolve(task, workspace->db, workspace->notes, error) &&
           (!task_is_on_table(task) ||
            subject_resolve(task, workspace->db, workspace->notes, error));
}

/* A discovered task is read back from its text, so that the printed file means just the same. */
static gboolean adopt_text(Workspace *workspace, char *text, GError **error)
{
    g_autofree char *owned = text;
    g_autoptr(Source) source =
        owned != NULL ? source_from_text("the discovered task", owned) : NULL;
    return read_task(workspace, source, error) && resolve(workspace, error);
}

static gboolean lacks_modes(const Task *task)
{
    for (guint i = 0; i < task->lines->len; i++) {
        if (task_line_at(task, i)->arguments[0].modes == 0)
            return TRUE;
    }
    return FALSE;
}

static gboolean open_file_task(Workspace *workspace, Source *source, gboolean complete,
                               GError **error)
{
    if (!read_task(workspace, source, error) ||
        !connect_to(workspace, workspace->task->schema, FALSE, error) || !resolve(workspace, error))
        return FALSE;
    if (task_is_on_table(workspace->task) || !(complete || lacks_modes(workspace->task)))
        return TRUE;
    return adopt_text(workspace, discover_task(workspace->db, workspace->task, error), error);
}

static gboolean open_table_task(Workspace *workspace, GError **error)
{
    TableRequest request = workspace->settings->table;
    request.negation = workspace->settings->negation != TOGGLE_OFF;
    if (request.table == NULL || table_request_count_questions(&request) != 1) {
        fail(error, ERROR_INPUT,
             "give a task file, or both --table and --positive; --class or --value may take the "
             "place of --positive");
        return error_advise(error, "for example: --table loan --positive \"status IN ('B','D')\"");
    }
    return connect_to(workspace, NULL, FALSE, error) &&
           adopt_text(workspace,
                      discover_table(workspace->db, &request, workspace->notes,
                                     workspace->omissions, error),
                      error);
}

Workspace *workspace_open_task(const Settings *settings, const char *task_file, gboolean complete,
                               const Notes *notes, GError **error)
{
    const TableRequest *table = &settings->table;
    if (task_file != NULL &&
        (table->table || table_request_count_questions(table) > 0 || table->joins || table->where ||
         table->key || table->train_where || table->as_of || table->exclude || table->include)) {
        fail(error, ERROR_INPUT,
             "--table and its options describe a task, so they do not go with a task file");
        return NULL;
    }
    g_autoptr(Workspace) workspace = workspace_new(settings, notes);
    g_autoptr(Source) source =
        task_file != NULL ? source_open(task_file, settings->load.encoding, notes, error) : NULL;
    const gboolean ok = task_file != NULL ? open_file_task(workspace, source, complete, error)
                                          : open_table_task(workspace, error);
    return ok ? g_steal_pointer(&workspace) : NULL;
}

Workspace *workspace_open_source(const Settings *settings, Source *task,
                                 const GPtrArray *unpublished, const Notes *notes, GError **error)
{
    g_autoptr(Workspace) workspace = workspace_new(settings, notes);
    workspace->unpublished = unpublished;
    return open_file_task(workspace, task, FALSE, error) ? g_steal_pointer(&workspace) : NULL;
}

void workspace_close(Workspace *workspace)
{
    if (workspace == NULL)
        return;
    task_free(workspace->task);
    pool_close(workspace->replicas);
    pool_close(workspace->pool);
    g_array_unref(workspace->omissions);
    g_free(workspace);
}

guint64 workspace_queries(const Workspace *workspace)
{
    return pool_queries(workspace->pool) +
           (workspace->replicas != NULL ? pool_queries(workspace->replicas) : 0);
}

guint workspace_threads(const Workspace *workspace)
{
    const guint cores = g_get_num_processors();
    return workspace->settings->threads > 0
               ? workspace->settings->threads
               : MIN(cores, DEFAULT_CONNECTIONS) *
                     (workspace->replicas != NULL ? pool_servers(workspace->replicas) : 1);
}

guint workspace_cores(const Workspace *workspace)
{
    return workspace->settings->threads > 0 ? workspace->settings->threads : g_get_num_processors();
}

guint64 workspace_memory(const Workspace *workspace)
{
    return workspace->settings->max_memory > 0 ? workspace->settings->max_memory
                                               : memory_available() / 2;
}

Pool *workspace_readers(const Workspace *workspace)
{
    return workspace->replicas != NULL ? workspace->replicas : workspace->pool;
}

gboolean workspace_with_engine(Workspace *workspace, EngineWork work, void *data, GError **error)
{
    if (workspace->settings->engine != ENGINE_SQL) {
        g_autoptr(GError) cause = NULL;
        if (work(workspace, TRUE, data, &cause))
            return TRUE;
        if (workspace->settings->engine == ENGINE_MEMORY || !error_is(cause, ERROR_MEMORY))
            return error_pass(error, &cause);
        note(workspace->notes, NOTE_WARNING, "%s; going on with the SQL engine", cause->message);
    }
    return work(workspace, FALSE, data, error);
}

typedef struct {
    CoverWork work;
    void *data;
    double *read_seconds;
} CoverJob;

static gboolean work_on_cover(Workspace *workspace, gboolean in_memory, void *data, GError **error)
{
    const CoverJob *job = data;
    const CoverSetup setup = {
        .pool = workspace_readers(workspace),
        .sample = workspace->settings->sample,
        .given_rules = workspace->settings->from != NULL,
        .task = workspace->task,
        .scratch_schema =
            workspace->replicas != NULL ? workspace->db->schema : workspace->store.schema,
        .threads = in_memory ? workspace_cores(workspace) : workspace_threads(workspace),
        .max_memory = workspace_memory(workspace),
        .seed = workspace->settings->seed,
        .notes = workspace->notes,
    };
    g_autoptr(GTimer) timer = g_timer_new();
    g_autoptr(Cover) cover = cover_open(in_memory ? &engine_memory : &engine_sql, &setup, error);
    *job->read_seconds += g_timer_elapsed(timer, NULL);
    return cover != NULL && job->work(cover, job->data, error);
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
    return workspace_with_engine(workspace, work_on_cover, &(CoverJob){work, data, read_seconds},
                                 error);
}
