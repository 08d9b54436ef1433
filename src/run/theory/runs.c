/* `show` and `rollback`: the commands on a theory's earlier runs. */
#include "base/document.h"
#include "base/names.h"
#include "run/helpers.h"
#include "run/publish.h"
#include "run/run.h"
#include "run/theory/published.h"

static const json_t *find_run(const json_t *runs, const char *number, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (size_t i = 0; i < json_array_size(runs); i++) {
        g_autofree char *own = g_strdup_printf(
            "%lld", document_count(json_object_get(json_array_get(runs, i), "result"), "run_id"));
        if (g_str_equal(own, number))
            return json_array_get(runs, i);
        g_string_append_printf(known, "%s%s", i > 0 ? ", " : "", own);
    }
    fail(error, ERROR_INPUT, "this theory has no run %s; its runs are %s", number, known->str);
    return NULL;
}

static json_t *all_clauses(const json_t *result)
{
    json_t *clauses = json_copy(json_object_get(result, "rules"));
    json_array_extend(clauses, json_object_get(result, "helpers"));
    return clauses;
}

/* The rules and helpers' clauses of `result` that `other` has too, or that it lacks. */
static json_t *rules_shared(const json_t *result, const json_t *other, gboolean shared)
{
    json_auto_t *rules = all_clauses(result);
    json_auto_t *others = all_clauses(other);
    json_t *chosen = json_array();
    for (size_t i = 0; i < json_array_size(rules); i++) {
        gboolean found = FALSE;
        for (size_t j = 0; j < json_array_size(others); j++)
            found |= g_str_equal(document_text(json_array_get(rules, i), "clause"),
                                 document_text(json_array_get(others, j), "clause"));
        if (found == shared)
            json_array_append(chosen, json_array_get(rules, i));
    }
    return chosen;
}

json_t *run_show(const Settings *settings, char *const *name, const Notes *notes, GError **error)
{
    json_auto_t *runs = published_runs(settings, name[0], notes, error);
    if (runs == NULL)
        return NULL;
    const json_t *run = settings->run > 0 ? find_run(runs, name_make("%u", settings->run), error)
                                          : json_array_get(runs, 0);
    json_t *result = json_object_get(run, "result");
    if (run == NULL || settings->compare == NULL)
        return json_incref(result);
    const json_t *other = json_object_get(g_str_equal(settings->compare, "previous")
                                              ? published_previous(runs, run, error)
                                              : find_run(runs, settings->compare, error),
                                          "result");
    if (other == NULL)
        return NULL;
    json_object_set_new(
        result, "compared",
        json_pack("{sO sO* sO so so so}", "run_id", json_object_get(other, "run_id"),
                  "positives_only", json_object_get(other, "positives_only"), "train",
                  json_object_get(other, "train"), "added", rules_shared(result, other, FALSE),
                  "removed", rules_shared(other, result, FALSE), "kept",
                  rules_shared(result, other, TRUE)));
    return json_incref(result);
}

/* The old theory becomes a new run, so that the latest run of a name is always the published one.
 */
json_t *run_rollback(const Settings *settings, char *const *name, const Notes *notes,
                     GError **error)
{
    json_auto_t *runs = published_runs(settings, name[0], notes, error);
    json_t *previous =
        runs != NULL ? published_previous(runs, json_array_get(runs, 0), error) : NULL;
    g_auto(Published) published = {0};
    g_auto(Publication) publication = {0};
    if (previous == NULL || !published_open(&published, settings, previous, notes, error))
        return NULL;
    published.settings.dry_run = FALSE;
    if (!publication_prepare(&publication, published.workspace, error))
        return NULL;
    json_t *result = published.result;
    publication_name_rules(&publication, published.theory);
    for (guint i = 0; i < published.theory->len; i++)
        json_object_set_new(json_array_get(json_object_get(result, "rules"), i), "view",
                            json_string(publication.rule_views->pdata[i]));
    json_object_set_new(result, "helpers", helpers_json(published.theory, TRUE));
    if (json_object_get(result, "restores") == NULL)
        json_object_set(result, "restores", json_object_get(result, "run_id"));
    const RunRecord record = {.task = document_text(previous, "task"),
                              .settings = json_object_get(previous, "settings"),
                              .result = result};
    return publication_write(&publication, published.workspace->task, published.ground, record,
                             error)
               ? json_incref(result)
               : NULL;
}
