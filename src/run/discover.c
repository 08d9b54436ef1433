/* `discover`: the task file, and the outline of the schema that its dialogue offers. */
#include "run/run.h"
#include "run/workspace.h"
#include "schema/schema.h"
#include "store/history.h"

static json_t *names_json(const TaskLine *line)
{
    json_t *names = json_array();
    for (guint i = 0; i < line->relation->arity; i++) {
        if (line->arguments[i].modes & (MODE_CONSTANT | MODE_THRESHOLD | MODE_MISSING))
            json_array_append_new(
                names, json_sprintf("%s.%s", line->relation->table, line->arguments[i].name));
    }
    return names;
}

json_t *run_discover(const Settings *settings, char *const *task_file, const Notes *notes,
                     GError **error)
{
    g_autoptr(Workspace) workspace =
        workspace_open_task(settings, task_file[0], TRUE, notes, error);
    if (workspace == NULL)
        return NULL;
    json_t *tested = json_array();
    for (guint i = 0; i < workspace->task->lines->len; i++) {
        json_auto_t *names = names_json(task_line_at(workspace->task, i));
        json_array_extend(tested, names);
    }
    return json_pack("{si ss so}", "format", FORMAT_VERSION, "task", workspace->task->text,
                     "tested_columns", tested);
}

json_t *run_outline(const Settings *settings, const Notes *notes, GError **error)
{
    g_autoptr(Workspace) workspace = workspace_open(settings, FALSE, notes, error);
    g_autoptr(Schema) schema = workspace != NULL ? schema_read(workspace->db, NULL, error) : NULL;
    if (schema == NULL)
        return NULL;
    json_t *tables = json_array();
    for (guint i = 0; i < schema->members->len; i++) {
        const Member *member = schema_member(schema, i);
        json_t *columns = json_array();
        json_t *dates = json_array();
        for (guint j = 0; j < member->relation->arity; j++) {
            const Column *column = &member->relation->columns[j];
            json_array_append_new(columns, json_string(column->name));
            if (column_kind(column) == KIND_DATE)
                json_array_append_new(dates, json_string(column->name));
        }
        json_array_append_new(tables,
                              json_pack("{ss sb so so}", "name", member->relation->table, "has_key",
                                        member->keys->len > 0, "columns", columns, "dates", dates));
    }
    return tables;
}
