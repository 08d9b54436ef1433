/* `load`: checks all of the files first, and only then writes. */
#include <glib/gstdio.h>

#include "db/types.h"
#include "format/data/formats.h"
#include "format/problem/files.h"
#include "format/problem/formats.h"
#include "load/columns.h"
#include "load/passes.h"
#include "load/program_tables.h"
#include "load/program_views.h"
#include "load/review.h"
#include "load/task_files.h"
#include "load/type_kinds.h"
#include "load/write.h"
#include "run/run.h"
#include "run/workspace.h"
#include "store/history.h"

static json_t *tables_json(const LoadPlan *plan)
{
    json_t *tables = json_array();
    for (guint i = 0; i < plan->destinations->len; i++) {
        const Destination *destination = plan->destinations->pdata[i];
        json_t *columns = json_array();
        for (guint j = 0; j < destination->arity; j++) {
            Column column = *table_column_at(destination->table, j);
            column.collation = NULL;
            g_autofree char *type = type_declare(plan->store->db->dialect, &column);
            json_array_append_new(columns, json_pack("{ss ss}", "name", column.name, "type", type));
        }
        json_array_append_new(tables,
                              json_pack("{ss sI so}", "table", destination->table->name, "rows",
                                        (json_int_t)destination->n_rows, "columns", columns));
    }
    return tables;
}

/* What is being loaded. */
typedef struct {
    const Settings *settings;
    const Notes *notes;
    GPtrArray *files; /* DataFile */
    Problem *problem; /* NULL if no file is another learner's */
    Program *program;
    LoadPlan *plan;
    TaskFiles *tasks; /* NULL if none are to be written */
} Load;

static void load_clear(Load *load)
{
    load_plan_free(load->plan);
    program_free(load->program);
    g_ptr_array_unref(load->files);
    task_files_free(load->tasks);
    problem_free(load->problem);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Load, load_clear)

static gboolean add_file(const Load *load, const char *path, GError **error)
{
    DataFile *file = data_format_open(path, load->settings->load.encoding,
                                      load->settings->load.header, load->notes, error);
    if (file != NULL)
        g_ptr_array_add(load->files, file);
    return file != NULL;
}

static gboolean add_problem(Load *load, const char *path, const ProblemFormat *format,
                            GError **error)
{
    const LoadSettings *settings = &load->settings->load;
    if (load->problem != NULL || settings->as != NULL || settings->header == TOGGLE_ON)
        return fail_at(
            error, (Place){g_intern_string(path), 0, 0},
            "another learner's problem goes with no second one, no --as and no --header");
    load->problem = problem_new(path, settings->encoding, load->notes);
    g_ptr_array_add(load->files, problem_data_file(load->problem));
    return format->read(load->problem, error);
}

static gboolean open_files(Load *load, char *const *paths, GError **error)
{
    const LoadSettings *settings = &load->settings->load;
    const gboolean is_data =
        settings->task_out == NULL && (settings->as != NULL || settings->negatives_as != NULL);
    for (; *paths != NULL; paths++) {
        const ProblemFormat *format = problem_format_for(*paths, settings->encoding, !is_data);
        if (format != NULL ? !add_problem(load, *paths, format, error)
                           : !add_file(load, *paths, error))
            return FALSE;
    }
    if (load->problem != NULL || settings->task_out == NULL)
        return TRUE;
    fail(error, ERROR_INPUT, "--task-out needs the entry file of another learner's problem");
    return problem_format_advise(error);
}

/* Finds the tables, the columns of the views, and the tasks. It writes nothing. */
static gboolean plan_all(Load *load, const Store *store, GError **error)
{
    const LoadSettings *settings = &load->settings->load;
    const Problem *problem = load->problem;
    load->plan = load_plan_new(store, settings, load->files);
    if (!load_pass_profile(load->plan, program_add, load->program, error))
        return FALSE;
    if (problem != NULL && !problem->lenient)
        type_kinds_unify(problem, load->plan);
    if (!load_columns_settle(load->plan, error) ||
        !program_resolve(load->program, load->plan, error))
        return FALSE;
    if (problem != NULL && settings->task_out == NULL)
        note(load->notes, NOTE_INFO,
             "--task-out FILE would turn the mode declarations into a task file");
    return problem == NULL || settings->task_out == NULL ||
           (load->tasks = task_files_plan(problem, load->plan, load->program, error)) != NULL;
}

static gboolean write_all(LoadPlan *plan, const ProgramViews *views, json_t *report, GError **error)
{
    g_auto(ViewChanges) changes = view_changes_new();
    return load_write(plan, error) && (program_views_install(views, report, &changes, error) ||
                                       load_undo(plan, &changes, error));
}

static json_t *load_files(const Settings *settings, char *const *paths, const Notes *notes,
                          GError **error)
{
    g_autoptr(Workspace) workspace = workspace_open(settings, TRUE, notes, error);
    if (workspace == NULL)
        return NULL;
    const Store *store = &workspace->store;
    g_auto(Load) load = {settings, notes,
                         g_ptr_array_new_with_free_func((GDestroyNotify)data_file_close),
                         .program = program_new(store)};
    Program *program = load.program;
    if (!open_files(&load, paths, error) || !plan_all(&load, store, error))
        return NULL;
    LoadPlan *plan = load.plan;
    if (plan->destinations->len == 0 && program->rules->len == 0) {
        fail_at(error, (Place){paths[0], 0, 0}, "there is nothing to load");
        return NULL;
    }
    g_autoptr(ProgramViews) views = program_views_plan(program, settings->load.replace, error);
    if (views == NULL || (program->rules->len > 0 && !store_check_writable(store, error)) ||
        !store_begin(store, error))
        return NULL;
    json_auto_t *made = json_array();
    json_auto_t *tasks = json_array();
    g_autoptr(GPtrArray) remade = program_view_names(program);
    if (!store_end(store, write_all(plan, views, made, error), error) ||
        !load_review(plan, remade, error) ||
        (load.tasks != NULL && !task_files_write(load.tasks, tasks, error)))
        return NULL;
    return json_pack("{si so sO sO}", "format", FORMAT_VERSION, "tables", tables_json(plan),
                     "views", made, "tasks", tasks);
}

json_t *run_load(const Settings *settings, char *const *files, const Notes *notes, GError **error)
{
    if (settings->load.append && settings->load.replace) {
        fail(error, ERROR_INPUT, "--append and --replace exclude each other");
        return NULL;
    }
    if (settings->load.as != NULL && settings->load.as == settings->load.negatives_as) {
        fail(error, ERROR_INPUT, "--as and --negatives-as name the same table");
        return NULL;
    }
    const char *file = settings->connection.sqlite;
    const gboolean new_file = file != NULL && !g_file_test(file, G_FILE_TEST_EXISTS);
    json_t *result = load_files(settings, files, notes, error);
    GStatBuf status;
    if (result == NULL && new_file && g_stat(file, &status) == 0 && status.st_size == 0)
        g_remove(file);
    return result;
}
