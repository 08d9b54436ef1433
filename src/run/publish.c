#include "run/publish.h"

#include <string.h>

#include "base/names.h"
#include "format/rules/clause_text.h"
#include "logic/helper.h"
#include "run/scorecard.h"
#include "sqlgen/scorecard.h"
#include "store/definition.h"
#include "store/objects.h"
#include "store/readers.h"

enum { HASH_DIGITS = 6 };

static char *now(void)
{
    g_autoptr(GDateTime) time = g_date_time_new_now_utc();
    return g_date_time_format(time, "%FT%TZ");
}

void publication_clear(Publication *publication)
{
    g_clear_pointer(&publication->store.dry_run, g_ptr_array_unref);
    g_clear_pointer(&publication->rule_views, g_ptr_array_unref);
    g_free(publication->started_at);
}

/* A theory cannot be defined by a view that reads the theory. */
static gboolean check_not_circular(const Publication *publication, const Task *task, GError **error)
{
    for (guint i = 0; i < task->lines->len; i++) {
        const TaskLine *line = task_line_at(task, i);
        gboolean circular = FALSE;
        if (line->relation->query == NULL && line->relation->schema == publication->store.schema &&
            g_str_has_prefix(line->relation->table, "vw_") &&
            !refresh_depends(&publication->store, line->relation->table, publication->view,
                             &circular, error))
            return FALSE;
        if (circular)
            return fail_at(error, line->place, "%s needs %s, which this run would replace",
                           line->relation->table, publication->view);
    }
    return TRUE;
}

gboolean publication_prepare(Publication *publication, const Workspace *workspace, GError **error)
{
    const Settings *settings = workspace->settings;
    Relation *target = workspace->task->target.relation;
    const char *name = settings->name != NULL ? settings->name : target->predicate;
    if (*name == '\0' || strlen(name) > NAME_LIMIT || g_str_has_suffix(name, " "))
        return fail(
            error, ERROR_INPUT,
            "a theory's name has 1 to %d bytes and no trailing space; choose one with --name",
            NAME_LIMIT);
    *publication = (Publication){.store = workspace->store,
                                 .name = name,
                                 .view = name_make("vw_%s", name),
                                 .started_at = now(),
                                 .scorecard_view = history_scorecard_view(name)};
    if (settings->dry_run)
        publication->store.dry_run = g_ptr_array_new_with_free_func(g_free);
    target->schema = publication->store.schema;
    target->table = publication->view;
    task_published(workspace->task)->schema = target->schema;
    task_published(workspace->task)->table = target->table;

    if (!history_check_version(&publication->store, error) ||
        !store_check_writable(&publication->store, error) ||
        !store_lock_name(&publication->store, publication->view, error))
        return FALSE;
    return (store_check_name(&publication->store, publication->view, publication->view, error) &&
            check_not_circular(publication, workspace->task, error)) ||
           error_advise(error, "choose another name with --name");
}

gboolean publication_prepare_scorecard(Publication *publication, const Workspace *workspace,
                                       GError **error)
{
    const Task *task = workspace->task;
    if (workspace->settings->scorecard == TOGGLE_OFF || task->subject.classifier != NULL)
        return TRUE;
    g_autoptr(GError) obstacle = NULL;
    if (task_target_argument(task, PREDICTION_COLUMN) >= 0 ||
        task_target_argument(task, REASON_COLUMN) >= 0)
        fail(&obstacle, ERROR_INPUT,
             "the key has a column called " PREDICTION_COLUMN " or " REASON_COLUMN
             ", as its view would");
    else
        publication->has_scorecard = store_check_name(
            &publication->store, publication->scorecard_view, publication->view, &obstacle);
    if (obstacle != NULL && !error_is(obstacle, ERROR_INPUT))
        return error_pass(error, &obstacle);
    if (obstacle != NULL)
        note(workspace->notes, NOTE_WARNING, "no scorecard is published: %s", obstacle->message);
    return TRUE;
}

/* The hash of the rule keeps a new theory's views apart from the old one's until it is whole. What
 * a clause means also depends on the helpers, and what they mean may depend on every rule. */
void publication_name_rules(Publication *publication, const Theory *theory)
{
    g_autoptr(GPtrArray) helpers = theory_helpers(theory);
    g_autofree char *context = helpers->len > 0 ? theory_text(theory) : g_strdup("");
    publication->rule_views = g_ptr_array_new();
    for (guint i = 0; i < theory->len; i++) {
        g_autofree char *clause = clause_text(theory_at(theory, i));
        g_autofree char *text = g_strconcat(clause, context, NULL);
        g_ptr_array_add(publication->rule_views,
                        (char *)name_make("vw_%s_r%u_%s", publication->name, i + 1,
                                          name_hash(text, HASH_DIGITS)));
    }
    for (guint i = 0; i < helpers->len; i++) {
        Relation *helper = helpers->pdata[i];
        helper->schema = publication->store.schema;
        helper->table =
            name_make("vw_%s_h%u_%s", publication->name, i + 1, name_hash(context, HASH_DIGITS));
    }
}

static gboolean warn_readers(const Publication *publication, const Relation *target, GError **error)
{
    const Store *store = &publication->store;
    gboolean exists = FALSE;
    if (!store_has(store, publication->view, &exists, error))
        return FALSE;
    g_autoptr(Table) old =
        exists ? catalog_table(store->db, store->schema, publication->view, NULL) : NULL;
    gboolean same = old == NULL || old->columns->len == target->arity;
    for (guint i = 0; old != NULL && same && i < target->arity; i++)
        same = table_column_at(old, i)->name == target->columns[i].name;
    return same || readers_review(store, publication->view, COLUMNS_RENAMED, NULL, error);
}

typedef struct {
    const Store *store;
    RunRecord record;
    GTimer *timer;
} Commit;

static void describe(const Commit *commit, Form form)
{
    json_t *result = commit->record.result;
    json_object_set_new(result, "form", json_string(form_name(form)));
    json_object_set_new(json_object_get(json_object_get(result, "stats"), "seconds"), "publish",
                        json_real(g_timer_elapsed(commit->timer, NULL)));
}

static gboolean add_to_history(void *data, Form form, GError **error)
{
    const Commit *commit = data;
    describe(commit, form);
    g_autofree char *finished_at = now();
    RunRecord record = commit->record;
    record.finished_at = finished_at;
    return history_add(commit->store, &record, error);
}

static gboolean write_locked(const Publication *publication, const Theory *ground,
                             const char *scorecard, RunRecord record, GError **error)
{
    const Store *store = &publication->store;
    g_autoptr(GTimer) timer = g_timer_new();
    Commit commit = {store, record, timer};
    commit.record.started_at = publication->started_at;
    g_autofree char *committed = NULL;
    if (!warn_readers(publication, theory_at(ground, 0)->head->relation, error) ||
        (store->dry_run == NULL &&
         (!history_prepare(store, record.has_candidates, error) ||
          (committed = history_reserve(store, &commit.record, error)) == NULL)))
        return FALSE;
    const Definition definition = {.clauses = ground,
                                   .clause_views = publication->rule_views,
                                   .commit = add_to_history,
                                   .commit_data = &commit,
                                   .committed = committed,
                                   .companion = publication->scorecard_view,
                                   .companion_rows = scorecard};
    Form form = FORM_VIEW;
    if (!definition_install(store, &definition, &form, error))
        return FALSE;
    if (store->dry_run != NULL)
        describe(&commit, form);
    return definition_tidy(store, &definition, error);
}

gboolean publication_write(const Publication *publication, const Task *task, const Theory *ground,
                           RunRecord record, GError **error)
{
    const Store *store = &publication->store;
    g_auto(WeightedTheory) scorecard = {0};
    if (!scorecard_read(task, record.result, &scorecard, error))
        return FALSE;
    task_see_as_of(task, NULL);
    g_autofree char *rows =
        scorecard.rules != NULL ? scorecard_rows(store->db->dialect, task, &scorecard) : NULL;
    if (!store_begin(store, error))
        return FALSE;
    /* Unless a fixpoint is to be filled it takes moments, so a signal waits and finds nothing left
     * over. */
    const gboolean brief = !theory_needs_fixpoint(ground);
    if (brief)
        db_shield(store->db, TRUE);
    const gboolean ok =
        store_end(store, write_locked(publication, ground, rows, record, error), error);
    if (brief)
        db_shield(store->db, FALSE);
    if (!ok)
        return FALSE;
    if (store->dry_run != NULL) {
        json_t *ddl = json_array();
        for (guint i = 0; i < store->dry_run->len; i++)
            json_array_append_new(ddl, json_string(store->dry_run->pdata[i]));
        json_object_set_new(record.result, "ddl", ddl);
    }
    return TRUE;
}
