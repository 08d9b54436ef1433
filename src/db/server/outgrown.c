#include "db/server/outgrown.h"

#include "base/error.h"
#include "db/location.h"

/* A column's type, as three expressions on information_schema.columns. The first leaves out what an
 * upgrade of the server respells, and takes all exact numbers for one kind. */
static const char TYPE_KIND[] = "COALESCE(REPLACE(collation_name, 'utf8mb3', 'utf8'), "
                                "IF(RIGHT(data_type, 3) = 'int', 'decimal', data_type))";
static const char TYPE_WIDTH[] =
    "COALESCE(character_maximum_length, numeric_precision - COALESCE(numeric_scale, 0), 0)";
static const char TYPE_SCALE[] = "COALESCE(numeric_scale, datetime_precision, 0)";

/* The widest source, as TYPE_WIDTH measures it, whose values the column holds. */
static guint room_in(const Column *holder)
{
    enum { WIDEST_IN_INT = 9, INT_DIGITS = 10, BIGINT_DIGITS = 20 };
    if (holder->type == COLUMN_INTEGER)
        return holder->width <= WIDEST_IN_INT ? INT_DIGITS : BIGINT_DIGITS;
    return holder->type == COLUMN_TEXT && holder->width == 0 ? G_MAXUINT : holder->width;
}

gboolean outgrown_add_check(Db *db, Script *script, HeldColumn held, GError **error)
{
    if (!dialect_is_mysql(db->dialect))
        return TRUE;
    const Location location = location_of(held.schema, held.table);
    g_autofree char *source = sql_format(db->dialect,
                                         "FROM information_schema.columns WHERE table_schema = %L "
                                         "AND table_name = %L AND column_name = %L",
                                         location.schema, location.table, held.column);
    g_autoptr(GPtrArray) type =
        db_rows(db, error, "SELECT %s, %s, %s %s", TYPE_KIND, TYPE_WIDTH, TYPE_SCALE, source);
    if (type == NULL || type->len == 0)
        return type != NULL;
    g_autofree char *check =
        sql_format(db->dialect,
                   "SELECT MIN(CONCAT(table_name, '.', column_name)) %s AND (BINARY %s <> %L OR %s "
                   "> %u OR %s > %u)",
                   source, TYPE_KIND, db_cell(type, 0, 0), TYPE_WIDTH,
                   MAX((guint)db_cell_count(type, 0, 1), room_in(held.holder)), TYPE_SCALE,
                   MAX((guint)db_cell_count(type, 0, 2), held.holder->scale));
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
    static const char columns[] =
        "(SELECT column_name, %s AS fraction, FIELD(data_type, 'float', 'double') AS inexact,"
        " datetime_precision IS NOT NULL AS timed FROM information_schema.columns WHERE "
        "table_schema = %L AND table_name = %L LIMIT 4096)";
    if (!dialect_is_mysql(script->dialect))
        return;
    g_autofree char *held = sql_format(script->dialect, columns, TYPE_SCALE, schema, view);
    g_autofree char *source = sql_format(script->dialect, columns, TYPE_SCALE, schema, clause_view);
    script_add(script, PHASE_CHECK,
               "SELECT MIN(CONCAT('the source of its column ', s.column_name)) FROM %s AS s JOIN "
               "%s AS h USING (column_name)"
               " WHERE s.inexact > h.inexact OR s.timed > h.timed OR (h.inexact = 0 AND s.fraction "
               "> h.fraction)",
               source, held);
}

enum { CELL_VIEW, CELL_IS_CHECK, CELL_STATEMENT };

/* The schema's steps of PHASE_NEEDS and PHASE_CHECK, or NULL if they cannot be read. */
static GPtrArray *read_steps(Db *db, const char *schema)
{
    if (!dialect_is_mysql(db->dialect) || schema == NULL)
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
