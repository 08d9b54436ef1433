/* `load`: checks all of the files first, and only then writes. */
#include <glib/gstdio.h>

#include "db/types.h"
#include "run/run.h"
#include "run/workspace.h"
#include "store/history.h"
#include "store/load_write.h"
#include "store/program_views.h"
#include "store/readers.h"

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

static json_t *load(const Settings *settings, char *const *files, const Notes *notes,
                    GError **error)
{
    g_autoptr(Workspace) workspace = workspace_open(settings, TRUE, notes, error);
    if (workspace == NULL)
        return NULL;
    const Store *store = &workspace->store;
    g_autoptr(Program) program = program_new(store);
    g_autoptr(LoadPlan) plan =
        load_plan_new(store, &settings->load, files, program_add, program, error);
    if (plan == NULL || !program_resolve(program, plan, error))
        return NULL;
    if (plan->destinations->len == 0 && program->rules->len == 0) {
        fail_at(error, (Place){files[0], 0, 0}, "there is nothing to load");
        return NULL;
    }
    g_autoptr(ProgramViews) views = program_views_plan(program, settings->load.replace, error);
    if (views == NULL || (program->rules->len > 0 && !store_check_writable(store, error)) ||
        !store_begin(store, error))
        return NULL;
    json_auto_t *made = json_array();
    g_autoptr(GPtrArray) remade = program_view_names(program);
    if (!store_end(store, load_write(plan, error) && program_views_install(views, made, error),
                   error) ||
        !readers_review_load(plan, remade, error))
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
    json_t *result = load(settings, files, notes, error);
    GStatBuf status;
    if (result == NULL && new_file && g_stat(file, &status) == 0 && status.st_size == 0)
        g_remove(file);
    return result;
}
