#include "db/session.h"

#include "base/error.h"
#include "db/capability.h"
#include "db/catalog.h"
#include "db/server/server.h"

gboolean session_select_schema(Db *db, const char *wanted, GError **error)
{
    if (!dialect_has(db->dialect, CAPABILITY_SCHEMAS))
        return TRUE;
    if (wanted != NULL) {
        db->schema = catalog_schema(db, wanted, error);
        return db->schema != NULL && db_run(db, error, db->dialect.server->use_schema, db->schema);
    }
    g_autoptr(GPtrArray) rows = db_rows(db, error, db->dialect.server->current_schema);
    if (rows == NULL)
        return FALSE;
    db->schema = g_intern_string(db_cell(rows, 0, 0));
    if (db->schema != NULL)
        return TRUE;
    fail(error, ERROR_INPUT, "no database is selected");
    return error_advise(error, "name one with -D");
}

gboolean session_tune(Db *db, guint tuning, GError **error)
{
    return db->dialect.server->tune == NULL || db->dialect.server->tune(db, tuning, error);
}

gboolean session_has_temporary_tables(Db *db, const char *schema)
{
    if (db->temporary_tables == TOGGLE_UNSET) {
        g_autofree char *name = sql_temporary_name(db->dialect, schema, "hornview_probe");
        const gboolean has =
            db_run(db, NULL, "CREATE TEMPORARY TABLE %s (a INTEGER PRIMARY KEY)", name) &&
            db_run(db, NULL, "INSERT INTO %s VALUES (1)", name) &&
            db_run(db, NULL, "%s %s", SERVER_SQL(db->dialect, drop_temporary), name);
        db->temporary_tables = has ? TOGGLE_ON : TOGGLE_OFF;
    }
    return db->temporary_tables == TOGGLE_ON;
}
