#include "run/theory/published.h"

#include "base/document.h"
#include "bias/domain.h"
#include "db/outgrown.h"
#include "run/scorecard.h"
#include "run/theory_file.h"
#include "store/history.h"

json_t *published_runs(const Settings *settings, const char *name, const Notes *notes,
                       GError **error)
{
    g_autoptr(Workspace) workspace = workspace_open(settings, FALSE, notes, error);
    return workspace != NULL ? history_runs(&workspace->store, name, error) : NULL;
}

json_t *published_previous(const json_t *runs, const json_t *run, GError **error)
{
    const json_t *result = json_object_get(run, "result");
    const json_int_t origin =
        document_count(result, json_object_get(result, "restores") != NULL ? "restores" : "run_id");
    for (size_t i = 0; i < json_array_size(runs); i++) {
        if (document_count(json_object_get(json_array_get(runs, i), "result"), "run_id") < origin)
            return json_array_get(runs, i);
    }
    fail(error, ERROR_INPUT, "%s has no earlier theory", document_text(result, "name"));
    return NULL;
}

gboolean published_open(Published *published, const Settings *settings, json_t *run,
                        const Notes *notes, GError **error)
{
    *published = (Published){
        .settings = *settings, .run = json_incref(run), .result = json_object_get(run, "result")};
    g_autoptr(Workspace) first = workspace_open(settings, FALSE, NULL, error);
    if (first == NULL)
        return FALSE;
    /* The task's own SCHEMA_NAME may have been overridden, or the database renamed since. */
    const json_t *used = json_object_get(run, "settings");
    published->settings.into = first->store.schema;
    published->settings.connection.database =
        json_object_get(used, "data") != NULL ? document_text(used, "data") : first->store.schema;
    published->settings.name = document_text(published->result, "name");
    published->settings.seed = (guint)document_count(used, "seed");
    published->settings.sample = 0;
    g_autoptr(Source) source = source_from_text("the stored task", document_text(run, "task"));
    Workspace *workspace = published->workspace =
        workspace_open_source(&published->settings, source, NULL, notes, error);
    if (workspace == NULL)
        return FALSE;
    task_see_as_of(workspace->task, NULL);
    Relation *heads[] = {workspace->task->target.relation, task_published(workspace->task)};
    for (gsize i = 0; i < G_N_ELEMENTS(heads); i++) {
        heads[i]->schema = workspace->store.schema;
        heads[i]->table = g_intern_string(document_text(published->result, "view"));
    }
    published->theory = theory_read_result(workspace, published->result, error);
    published->ground =
        published->theory != NULL
            ? domain_ground_theory(workspace->task, workspace->db, published->theory, error)
            : NULL;
    return published->ground != NULL &&
           scorecard_read(workspace->task, published->result, &published->scorecard, error);
}

gboolean published_open_current(Published *published, const Settings *settings, const char *name,
                                const Notes *notes, GError **error)
{
    json_auto_t *runs = published_runs(settings, name, notes, error);
    return runs != NULL &&
           published_open(published, settings, json_array_get(runs, 0), notes, error) &&
           outgrown_check(published->workspace->db, published->workspace->store.schema,
                          document_text(published->result, "view"), error);
}

void published_clear(Published *published)
{
    weighted_theory_clear(&published->scorecard);
    g_clear_pointer(&published->ground, g_ptr_array_unref);
    g_clear_pointer(&published->theory, g_ptr_array_unref);
    workspace_close(published->workspace);
    json_decref(published->run);
}
