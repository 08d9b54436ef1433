#include "cover/sql/derived.h"

#include "sqlgen/recursion.h"

/* MySQL cannot name a temporary table twice in a query, so a second mention reads a copy. */
static gboolean needs_copy(const Derived *derived)
{
    return derived->db->dialect.flavor == FLAVOR_MYSQL;
}

gboolean derived_compute(const Derived *derived, const Theory *clauses, const char *extra,
                         GError **error)
{
    Db *db = derived->db;
    g_autoptr(Script) script = script_new(db->dialect);
    recursion_add_fixpoint(script, derived->schema, clauses);
    g_autofree char *all =
        recursion_table(db->dialect, derived->schema, derived->relation, FIXPOINT_ALL);
    g_autofree char *copy =
        recursion_table(db->dialect, derived->schema, derived->relation, FIXPOINT_LAST);
    return script_run(script, db, PHASE_START, error) &&
           script_run(script, db, PHASE_ROUND, error) &&
           (extra == NULL || db_run(db, error, "INSERT INTO %s %s", all, extra)) &&
           (!needs_copy(derived) ||
            db_run(db, error, "INSERT INTO %s SELECT * FROM %s", copy, all)) &&
           (db->dialect.flavor != FLAVOR_POSTGRESQL || db_run(db, error, "ANALYZE %s", all));
}

char *derived_table_for(const Relation *relation, guint occurrence, const void *data)
{
    const Derived *derived = data;
    if (relation != derived->relation)
        return NULL;
    return recursion_table(derived->db->dialect, derived->schema, relation,
                           needs_copy(derived) && occurrence % 2 == 1 ? FIXPOINT_LAST
                                                                      : FIXPOINT_ALL);
}
