#include "db/outgrown.h"

#include "base/error.h"
#include "db/location.h"
#include "db/server/server.h"

gboolean outgrown_add_check(Db *db, Script *script, HeldColumn held, GError **error)
{
    const Server *server = db->dialect.server;
    g_autofree char *check = NULL;
    if (server->outgrown_check != NULL &&
        !server->outgrown_check(db, location_of(held.schema, held.table), held.column, held.holder,
                                &check, error))
        return FALSE;
    if (check == NULL)
        return TRUE;
    for (guint i = 0; i < script->steps->len; i++) {
        if (g_str_equal(script_at(script, i)->statement, check))
            return TRUE;
    }
    script_add(script, PHASE_CHECK, "%s", check);
    return TRUE;
}

void outgrown_add_comparison(Script *script, const char *schema, const char *view,
                             const char *clause_view)
{
    const Server *server = script->dialect.server;
    if (server->outgrown_comparison == NULL)
        return;
    g_autofree char *check =
        server->outgrown_comparison(script->dialect, schema, view, clause_view);
    script_add(script, PHASE_CHECK, "%s", check);
}

enum { CELL_VIEW, CELL_IS_CHECK, CELL_STATEMENT };

/* The schema's steps of PHASE_NEEDS and PHASE_CHECK, or NULL if they cannot be read. */
static GPtrArray *read_steps(Db *db, const char *schema)
{
    if (db->dialect.server->outgrown_check == NULL || schema == NULL)
        return NULL;
    return db_rows(db, NULL,
                   "SELECT view_name, phase = 'check', statement FROM %T WHERE phase IN ('needs', "
                   "'check') ORDER BY view_name, position",
                   schema, "hornview_steps");
}

static gboolean run_check(Db *db, const GPtrArray *steps, guint step, GError **error)
{
    g_autoptr(GPtrArray) found = db_rows(db, error, "%s", db_cell(steps, step, CELL_STATEMENT));
    if (found == NULL || found->len == 0 || db_cell(found, 0, 0) == NULL)
        return found != NULL;
    fail(error, ERROR_INPUT,
         "%s was made before %s was widened or changed its type, and would round or cut its values",
         db_cell(steps, step, CELL_VIEW), db_cell(found, 0, 0));
    return error_advise(error, "load its rules again with --replace, or learn it again");
}

gboolean outgrown_check(Db *db, const char *schema, const char *view, GError **error)
{
    g_autoptr(GPtrArray) steps = read_steps(db, schema);
    g_autoptr(GPtrArray) views = g_ptr_array_new();
    g_ptr_array_add(views, (char *)view);
    for (guint next = 0; steps != NULL && next < views->len; next++) {
        for (guint i = 0; i < steps->len; i++) {
            const char *statement = db_cell(steps, i, CELL_STATEMENT);
            if (!dialect_same_name(db->dialect, db_cell(steps, i, CELL_VIEW), views->pdata[next]))
                continue;
            if (db_cell_count(steps, i, CELL_IS_CHECK) != 0) {
                if (!run_check(db, steps, i, error))
                    return FALSE;
            } else if (!g_ptr_array_find_with_equal_func(views, statement, g_str_equal, NULL)) {
                g_ptr_array_add(views, (char *)statement);
            }
        }
    }
    return TRUE;
}

void outgrown_advise(Db *db, GError **error)
{
    db_shield(db, TRUE); /* a failure under it brings no advice, so this is not entered again */
    g_autoptr(GPtrArray) steps = read_steps(db, db->schema);
    const char *named = NULL;
    for (guint i = 0; steps != NULL && i < steps->len; i++) {
        g_autoptr(GError) finding = NULL;
        if (db_cell_count(steps, i, CELL_IS_CHECK) == 0 ||
            g_strcmp0(named, db_cell(steps, i, CELL_VIEW)) == 0 ||
            run_check(db, steps, i, &finding) || !error_is(finding, ERROR_INPUT))
            continue;
        named = db_cell(steps, i, CELL_VIEW);
        error_advise(error, "%s", finding->message);
    }
    db_shield(db, FALSE);
}
