#include "sqlgen/export.h"

#include "base/names.h"
#include "db/capability.h"
#include "db/server/server.h"
#include "logic/helper.h"
#include "sqlgen/recursion.h"
#include "sqlgen/view.h"

static void add_view(Sql *sql, const char *name, const char *rows)
{
    g_autofree char *create = view_create(sql->dialect, NULL, name, rows);
    if (sql->dialect.server->replace_view == NULL)
        sql_add(sql, "DROP VIEW IF EXISTS %I;\n", name);
    sql_add(sql, "%s;\n\n", create);
}

static void add_phase(Sql *sql, const Script *script, Phase phase)
{
    for (guint i = 0; i < script->steps->len; i++) {
        const Step *step = script_at(script, i);
        if ((step->phase == PHASE_COUNT ? PHASE_ROUND : step->phase) == phase)
            sql_add(sql, "%s;\n", step->statement);
    }
}

/* The rounds go on while the condition `has_news` holds. */
static void add_rounds(Sql *sql, const Script *script, const char *has_news)
{
    g_auto(Sql) round = sql_new(sql->dialect);
    add_phase(&round, script, PHASE_ROUND);
    g_autofree char *loop =
        sql->dialect.server->script_loop(sql->dialect, round.text->str, has_news);
    sql_add(sql, "%s", loop);
}

static const char *rows_table(const Relation *head)
{
    return name_make("hornview_rows_%s", head->table);
}

/* Fills a table for each predicate of the group, and makes its view. */
static void add_fixpoint(Sql *sql, const Theory *group)
{
    g_autoptr(GPtrArray) heads = recursion_heads(group);
    g_autoptr(Script) script = script_new(sql->dialect);
    g_auto(Sql) news = sql_new(sql->dialect);
    for (guint i = 0; i < heads->len; i++) {
        g_autofree char *last = recursion_table(sql->dialect, NULL, heads->pdata[i], FIXPOINT_LAST);
        g_autofree char *all = recursion_table(sql->dialect, NULL, heads->pdata[i], FIXPOINT_ALL);
        const char *table = rows_table(heads->pdata[i]);
        recursion_add_table(script, PHASE_TABLE, NULL, table, heads->pdata[i]);
        script_add(script, PHASE_FINISH, "DELETE FROM %I", table);
        script_add(script, PHASE_FINISH, "INSERT INTO %I SELECT * FROM %s", table, all);
        sql_item(&news, " OR ", "EXISTS (SELECT 1 FROM %s)", last);
    }
    recursion_add_fixpoint(script, NULL, group);
    sql_add(sql,
            "-- This recursion is kept in a table. Run the script again after the data changes.\n");
    add_phase(sql, script, PHASE_TABLE);
    add_phase(sql, script, PHASE_START);
    add_rounds(sql, script, news.text->str);
    add_phase(sql, script, PHASE_FINISH);
    add_phase(sql, script, PHASE_CLEAN);
    for (guint i = 0; i < heads->len; i++) {
        const Relation *head = heads->pdata[i];
        g_autofree char *rows = sql_format(sql->dialect, "SELECT * FROM %I", rows_table(head));
        add_view(sql, head->table, rows);
    }
}

static void add_plain_view(Sql *sql, const Theory *clauses)
{
    g_autofree char *rows = view_union_rows(&(SqlContext){.dialect = sql->dialect}, clauses);
    add_view(sql, theory_at(clauses, 0)->head->relation->table, rows);
}

/* The views of the theory and of its helpers. */
static void add_predicates(Sql *sql, const Theory *ground, gboolean as_table)
{
    const Relation *target = theory_at(ground, 0)->head->relation;
    g_autoptr(GPtrArray) helpers = theory_helpers(ground);
    for (guint i = 0; i < helpers->len; i++) {
        const Relation *helper = helpers->pdata[i];
        if (!helper_recurs(helper, target))
            add_plain_view(sql, helper->definition);
    }
    g_autoptr(Theory) group = theory_group(ground);
    if (!theory_needs_fixpoint(ground)) {
        add_plain_view(sql, ground);
    } else if (!as_table && recursion_is_linear(group) &&
               dialect_has(sql->dialect, CAPABILITY_RECURSION)) {
        g_autofree char *rows = recursion_query(sql->dialect, group);
        add_view(sql, target->table, rows);
    } else {
        add_fixpoint(sql, group);
    }
}

char *export_view(Dialect dialect, const char *name, const char *rows)
{
    Sql sql = sql_new(dialect);
    add_view(&sql, name, rows);
    return sql_steal(&sql);
}

char *export_script(Dialect dialect, const Theory *ground, const GPtrArray *rule_views,
                    gboolean as_table)
{
    const SqlContext context = {.dialect = dialect};
    Sql sql = sql_new(dialect);
    sql_add(&sql, SERVER_SQL(dialect, script_start));
    add_predicates(&sql, ground, as_table);
    for (guint i = 0; i < ground->len; i++) {
        g_autofree char *own = view_clause_rows(&context, theory_at(ground, i), ROWS_DISTINCT);
        add_view(&sql, rule_views->pdata[i], own);
    }
    return sql_steal(&sql);
}
