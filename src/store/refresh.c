#include "store/refresh.h"

#include <string.h>

#include "db/capability.h"
#include "db/depth.h"
#include "db/outgrown.h"
#include "store/objects.h"
#include "store/shipped.h"

static const char STEPS[] = "hornview_steps";

const char *form_name(Form form)
{
    static const char *const names[] = {
        [FORM_VIEW] = "view",
        [FORM_RECURSIVE_VIEW] = "recursive view",
        [FORM_FIXPOINT_TABLE] = "fixpoint table",
    };
    return names[form];
}

/* That of sql/refresh.sql. A procedure's comment ends in its edition; the first had no comment. */
enum { PROCEDURE_EDITION = 3 };

/* An earlier edition gives way, and a later one stays. */
static gboolean create_procedure(const Store *store, const char *text, GError **error)
{
    const char *start = text + strlen("CREATE PROCEDURE ");
    g_autofree char *name = g_strndup(start, strcspn(start, "("));
    g_autoptr(GPtrArray) found =
        db_rows(store->db, error,
                "SELECT routine_comment = '' OR (routine_comment LIKE 'hornview, edition %%' AND "
                "CAST(SUBSTRING_INDEX(routine_comment, ' ', -1) AS UNSIGNED) < %u) FROM "
                "information_schema.routines WHERE routine_schema = %L AND routine_name = %L AND "
                "routine_type = 'PROCEDURE'",
                PROCEDURE_EDITION, store->schema, name);
    if (found == NULL || (found->len > 0 && db_cell_count(found, 0, 0) == 0))
        return found != NULL;
    return (found->len == 0 ||
            db_run(store->db, error, "DROP PROCEDURE %T", store->schema, name)) &&
           db_run(store->db, error, "CREATE PROCEDURE %I.%s", store->schema, start);
}

/* The procedures are a convenience, so a server that refuses them gets a warning. */
static void install_procedures(const Store *store)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    for (const char *const *line = shipped_refresh; *line != NULL && error == NULL; line++) {
        if (text->len > 0 || g_str_has_prefix(*line, "CREATE PROCEDURE "))
            g_string_append_printf(text, "%s\n", *line);
        if (g_str_has_suffix(text->str, "//\n")) {
            create_procedure(store, g_string_truncate(text, text->len - strlen("//\n"))->str,
                             &error);
            g_string_truncate(text, 0);
        }
    }
    if (error != NULL)
        note(store->notes, NOTE_WARNING,
             "the procedure hornview_refresh is missing or out of date, so use 'hornview refresh': "
             "%s",
             error->message);
}

gboolean refresh_prepare(const Store *store, const Script *script, GError **error)
{
    if (store->dry_run != NULL)
        return TRUE;
    if (dialect_has(store->db->dialect, CAPABILITY_REFRESH_PROCEDURES) &&
        script_find(script, PHASE_START) != NULL)
        install_procedures(store);
    return script->steps->len == 0 || store_ensure(store, STEPS, error);
}

gboolean refresh_save(const Store *store, const char *view, const Script *script, GError **error)
{
    Db *db = store->db;
    gboolean exists = script->steps->len > 0;
    if (store->dry_run != NULL)
        return TRUE;
    if (!exists && !store_has(store, STEPS, &exists, error))
        return FALSE;
    if (!exists)
        return TRUE;

    if (!db_begin(db, error))
        return FALSE;
    gboolean ok =
        db_run(db, error, "DELETE FROM %T WHERE view_name = %L", store->schema, STEPS, view);
    for (guint i = 0; ok && i < script->steps->len; i++)
        ok =
            db_run(db, error,
                   "INSERT INTO %T (view_name, position, phase, statement) VALUES (%L, %u, %L, %L)",
                   store->schema, STEPS, view, i, PHASE_NAMES[script_at(script, i)->phase],
                   script_at(script, i)->statement);
    return db_end(db, ok, error);
}

static Script *load_steps(const Store *store, const char *view, GError **error)
{
    g_autofree char *where =
        sql_format(store->db->dialect, "WHERE view_name = %L ORDER BY position", view);
    g_autoptr(GPtrArray) rows = store_select(store, STEPS, "phase, statement", where, error);
    if (rows == NULL)
        return NULL;
    g_autoptr(Script) script = script_new(store->db->dialect);
    for (guint i = 0; i < rows->len; i++) {
        Phase phase = PHASE_NEEDS;
        while (phase < N_PHASES && strcmp(PHASE_NAMES[phase], db_cell(rows, i, 0)) != 0)
            phase++;
        if (phase == N_PHASES) {
            fail(error, ERROR_INPUT, "%s was made by a newer hornview: unknown step '%s'", view,
                 db_cell(rows, i, 0));
            return NULL;
        }
        script_add(script, phase, "%s", db_cell(rows, i, 1));
    }
    return g_steal_pointer(&script);
}

static gboolean run_ddl(const Store *store, const Script *script, Phase phase, GError **error)
{
    for (guint i = 0; i < script->steps->len; i++) {
        if (script_at(script, i)->phase == phase &&
            !store_ddl(store, error, "%s", script_at(script, i)->statement))
            return FALSE;
    }
    return TRUE;
}

gboolean refresh_fill(const Store *store, const Script *script, GError **error)
{
    Db *db = store->db;
    if (store->dry_run != NULL)
        return run_ddl(store, script, PHASE_TABLE, error);
    return script_run(script, db, PHASE_START, error) &&
           script_run(script, db, PHASE_ROUND, error) &&
           run_ddl(store, script, PHASE_TABLE, error) && db_begin(db, error) &&
           db_end(db, script_run(script, db, PHASE_FINISH, error), error) &&
           script_run(script, db, PHASE_CLEAN, error);
}

/* Adds the views that `view` needs to `order`, and then `view`, each once. */
static gboolean list_needs(const Store *store, const char *view, GHashTable *seen, GPtrArray *order,
                           GError **error)
{
    /* A step names a view as the catalog does, and its own steps go by the register's spelling. */
    const char *owner = NULL;
    if (!store_owner(store, view, &owner, error))
        return FALSE;
    view = owner != NULL && dialect_same_name(store->db->dialect, owner, view)
               ? owner
               : g_intern_string(view);
    if (!g_hash_table_add(seen, (char *)view))
        return TRUE;
    g_autoptr(Script) script = load_steps(store, view, error);
    for (guint i = 0; script != NULL && i < script->steps->len; i++) {
        const Step *step = script_at(script, i);
        if (step->phase == PHASE_NEEDS && !list_needs(store, step->statement, seen, order, error))
            return FALSE;
    }
    g_ptr_array_add(order, (char *)view);
    return script != NULL;
}

static GPtrArray *refresh_order(const Store *store, const char *view, GError **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) order = g_ptr_array_new();
    return list_needs(store, view, seen, order, error) ? g_steal_pointer(&order) : NULL;
}

static gboolean add_comparisons(const Store *store, const char *view, Script *script,
                                GError **error)
{
    g_autoptr(GPtrArray) clause_views = store_views_of(store, view, error);
    for (guint i = 0; clause_views != NULL && i < clause_views->len; i++)
        outgrown_add_comparison(script, store->schema, view, clause_views->pdata[i]);
    return clause_views != NULL;
}

/* The first release stored a recursion's steps without checks. An account that may not change the
 * steps can still refresh them as they are. */
static gboolean upgrade_steps(const Store *store, const char *view, GError **error)
{
    g_autoptr(Script) script = load_steps(store, view, error);
    if (script == NULL || script_find(script, PHASE_START) == NULL ||
        script_find(script, PHASE_CHECK) != NULL)
        return script != NULL;
    g_autoptr(GPtrArray) group = refresh_group(store, view, error);
    for (guint i = 0; group != NULL && i < group->len; i++) {
        if (!add_comparisons(store, group->pdata[i], script, error))
            return FALSE;
    }
    if (group == NULL || script_find(script, PHASE_CHECK) == NULL)
        return group != NULL;
    g_autoptr(GError) cause = NULL;
    return refresh_save(store, view, script, &cause) || error_is(cause, ERROR_ACCESS) ||
           error_pass(error, &cause);
}

static gboolean refresh_one(const Store *store, const char *view, json_t *report, GError **error)
{
    g_autoptr(Script) script = load_steps(store, view, error);
    if (script == NULL || script_find(script, PHASE_START) == NULL)
        return script != NULL;
    if (!refresh_prepare(store, script, error))
        return FALSE;
    const char *probe = script_find(script, PHASE_PROBE);
    gboolean too_deep = FALSE;
    if (probe != NULL && !depth_exceeds_default(store->db, probe, &too_deep, error))
        return FALSE;
    const Form form = probe != NULL && !too_deep ? FORM_RECURSIVE_VIEW : FORM_FIXPOINT_TABLE;
    json_array_append_new(report, json_pack("{ss ss}", "view", view, "form", form_name(form)));
    if (form == FORM_RECURSIVE_VIEW)
        return TRUE;
    if (too_deep)
        note(store->notes, NOTE_INFO,
             "%s has grown deeper than a reader's default limit on recursion, so it now reads a "
             "fixpoint table",
             view);
    return refresh_fill(store, script, error) &&
           (!too_deep ||
            (store_claim(store, view, view, error) && run_ddl(store, script, PHASE_VIEW, error) &&
             store_seal(store, view, error) &&
             db_run(store->db, error, "DELETE FROM %T WHERE view_name = %L AND phase = %L",
                    store->schema, STEPS, view, PHASE_NAMES[PHASE_PROBE])));
}

gboolean refresh_view(const Store *store, const char *view, json_t *report, GError **error)
{
    g_autoptr(GPtrArray) order = refresh_order(store, view, error);
    for (guint i = 0; order != NULL && i < order->len; i++) {
        if (!upgrade_steps(store, order->pdata[i], error))
            return FALSE;
    }
    if (order == NULL || !outgrown_check(store->db, store->schema, view, error))
        return FALSE;
    for (guint i = 0; i < order->len; i++) {
        if (refresh_one(store, order->pdata[i], report, error))
            continue;
        /* The checks of upgraded steps find only what the server would round in silence. */
        return store->db->refusal == REFUSAL_MISFIT &&
               error_advise(error,
                            "the values no longer fit the columns of %s; load its rules again with "
                            "--replace, or learn it again",
                            (const char *)order->pdata[i]);
    }
    return TRUE;
}

gboolean refresh_depends(const Store *store, const char *view, const char *other, gboolean *depends,
                         GError **error)
{
    g_autoptr(GPtrArray) order = refresh_order(store, view, error);
    *depends = FALSE;
    for (guint i = 0; order != NULL && i < order->len; i++)
        *depends |= dialect_same_name(store->db->dialect, order->pdata[i], other);
    return order != NULL;
}

Form refresh_form_of(const Script *script)
{
    if (script_find(script, PHASE_PROBE) != NULL)
        return FORM_RECURSIVE_VIEW;
    return script_find(script, PHASE_START) != NULL ? FORM_FIXPOINT_TABLE : FORM_VIEW;
}

gboolean refresh_form(const Store *store, const char *view, Form *form, GError **error)
{
    g_autoptr(Script) script = load_steps(store, view, error);
    if (script != NULL)
        *form = refresh_form_of(script);
    return script != NULL;
}

GPtrArray *refresh_group(const Store *store, const char *view, GError **error)
{
    g_autoptr(GPtrArray) rows = store_select(store, STEPS, "view_name, statement",
                                             "WHERE phase = 'member' ORDER BY position", error);
    if (rows == NULL)
        return NULL;
    const char *first = view;
    for (guint i = 0; i < rows->len; i++)
        first = strcmp(db_cell(rows, i, 1), view) == 0 ? db_cell(rows, i, 0) : first;
    GPtrArray *group = g_ptr_array_new();
    g_ptr_array_add(group, (char *)g_intern_string(first));
    for (guint i = 0; i < rows->len; i++) {
        if (strcmp(db_cell(rows, i, 0), first) == 0)
            g_ptr_array_add(group, (char *)g_intern_string(db_cell(rows, i, 1)));
    }
    return group;
}
