/* `load`: checks all of the files first, and only then writes. */
#include <glib/gstdio.h>

#include "base/names.h"
#include "db/types.h"
#include "format/output.h"
#include "load/aleph_task.h"
#include "load/program_views.h"
#include "load/review.h"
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
    GPtrArray *files;      /* DataFile */
    AlephProblem *problem; /* NULL if no file is Aleph's */
    Program *program;
    LoadPlan *plan;
    Relation table; /* find_relation()'s last answer */
} Load;

static void load_clear(Load *load)
{
    load_plan_free(load->plan);
    program_free(load->program);
    g_ptr_array_unref(load->files);
    aleph_free(load->problem);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Load, load_clear)

static DataFile *add_file(const Load *load, const char *path, GError **error)
{
    DataFile *file = data_file_open(path, load->settings->load.encoding,
                                    load->settings->load.header != TOGGLE_OFF, load->notes, error);
    if (file != NULL)
        g_ptr_array_add(load->files, file);
    return file;
}

static gboolean add_prolog_file(const Load *load, const char *path, const char *table,
                                GError **error)
{
    DataFile *file = add_file(load, path, error);
    if (file != NULL)
        *file = (DataFile){.source = file->source,
                           .syntax = SYNTAX_PROLOG,
                           .table = table,
                           .keeps = aleph_keeps,
                           .keeps_data = load->problem};
    return file != NULL;
}

static AlephTables example_tables(const AlephProblem *problem)
{
    return (AlephTables){
        .positives = name_make("%s_positives", problem->name),
        .negatives = problem->negatives != NULL ? name_make("%s_negatives", problem->name) : NULL};
}

static gboolean add_problem(Load *load, const char *path, GError **error)
{
    const LoadSettings *settings = &load->settings->load;
    if (load->problem != NULL || settings->as != NULL || settings->header == TOGGLE_ON)
        return fail(error, ERROR_INPUT,
                    "a problem in Aleph's format goes with no second one, no --as and no --header");
    const AlephProblem *problem = load->problem =
        aleph_read(path, settings->encoding, load->notes, error);
    if (problem == NULL)
        return FALSE;
    for (guint i = 0; i < problem->background->len; i++) {
        if (!add_prolog_file(load, problem->background->pdata[i], NULL, error))
            return FALSE;
    }
    const AlephTables tables = example_tables(problem);
    return add_prolog_file(load, problem->positives, tables.positives, error) &&
           (problem->negatives == NULL ||
            add_prolog_file(load, problem->negatives, tables.negatives, error));
}

static gboolean open_files(Load *load, char *const *paths, GError **error)
{
    for (; *paths != NULL; paths++) {
        if (aleph_is_problem(*paths) ? !add_problem(load, *paths, error)
                                     : add_file(load, *paths, error) == NULL)
            return FALSE;
    }
    return load->problem != NULL || load->settings->load.task_out == NULL ||
           fail(error, ERROR_INPUT,
                "--task-out needs a problem in Aleph's format, whose name ends in .b");
}

static const Relation *find_relation(const char *predicate, guint arity, void *data)
{
    Load *load = data;
    for (guint i = 0; i < load->program->defined->len; i++) {
        const Relation *relation = load->program->defined->pdata[i];
        if (relation->predicate == predicate && relation->arity == arity)
            return relation;
    }
    const Destination *destination =
        g_hash_table_lookup(load->plan->by_name, name_make("tbl_%s_%uArgs", predicate, arity));
    if (destination == NULL)
        return NULL;
    load->table = (Relation){.table = destination->table->name,
                             .arity = arity,
                             .columns = &g_array_index(destination->table->columns, Column, 0)};
    return &load->table;
}

/* Sets `text` to the task file of the Aleph problem, if one is asked for. */
static gboolean make_task(Load *load, char **text, GError **error)
{
    const LoadSettings *settings = &load->settings->load;
    if (load->problem == NULL)
        return TRUE;
    if (settings->task_out == NULL) {
        note(load->notes, NOTE_INFO,
             "--task-out FILE would turn the mode declarations into a task file");
        return TRUE;
    }
    AlephTables tables = example_tables(load->problem);
    tables.schema = load->plan->store->schema;
    tables.find = find_relation;
    tables.data = load;
    *text = aleph_task(load->problem, &tables, load->notes, error);
    return *text != NULL &&
           output_check(settings->task_out, settings->replace || settings->append ? NULL : *text,
                        error);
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
    if (!open_files(&load, paths, error))
        return NULL;
    LoadPlan *plan = load.plan =
        load_plan_new(store, &settings->load, load.files, program_add, program, error);
    g_autofree char *task = NULL;
    if (plan == NULL || !program_resolve(program, plan, error) || !make_task(&load, &task, error))
        return NULL;
    if (plan->destinations->len == 0 && program->rules->len == 0) {
        fail_at(error, (Place){paths[0], 0, 0}, "there is nothing to load");
        return NULL;
    }
    g_autoptr(ProgramViews) views = program_views_plan(program, settings->load.replace, error);
    if (views == NULL || (program->rules->len > 0 && !store_check_writable(store, error)) ||
        !store_begin(store, error))
        return NULL;
    json_auto_t *made = json_array();
    g_autoptr(GPtrArray) remade = program_view_names(program);
    if (!store_end(store, write_all(plan, views, made, error), error) ||
        !load_review(plan, remade, error) ||
        (task != NULL && !output_write(settings->load.task_out, task, error)))
        return NULL;
    return json_pack("{si so sO}", "format", FORMAT_VERSION, "tables", tables_json(plan), "views",
                     made);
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
