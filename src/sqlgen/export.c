#include "sqlgen/export.h"

#include "base/names.h"
#include "sqlgen/recursion.h"
#include "sqlgen/view.h"

static void add_view(Sql *sql, const char *name, const char *rows)
{
    g_autofree char *create = view_create(sql->dialect, NULL, name, rows);
    if (sql->dialect.flavor == FLAVOR_SQLITE)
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

/* No client has a loop, so each server runs the rounds in what it has: a procedure, a block or a
 * trigger. */
static void add_rounds(Sql *sql, const Script *script, const char *last)
{
    g_auto(Sql) round = sql_new(sql->dialect);
    add_phase(&round, script, PHASE_ROUND);
    if (dialect_is_mysql(sql->dialect)) {
        sql_add(sql,
                "DROP PROCEDURE IF EXISTS hornview_rounds;\nDELIMITER //\nCREATE PROCEDURE "
                "hornview_rounds() SQL SECURITY INVOKER\n"
                "REPEAT\n%sUNTIL NOT EXISTS (SELECT 1 FROM %s) END REPEAT //\nDELIMITER ;\nCALL "
                "hornview_rounds();\nDROP PROCEDURE hornview_rounds;\n",
                round.text->str, last);
    } else if (sql->dialect.flavor == FLAVOR_POSTGRESQL) {
        g_autofree char *block =
            g_strdup_printf("BEGIN LOOP\n%sEXIT WHEN NOT EXISTS (SELECT 1 FROM %s);\nEND LOOP; END",
                            round.text->str, last);
        sql_add(sql, "DO %L;\n", block);
    } else {
        /* A trigger may not name the schema of what it changes. */
        g_autoptr(GRegex) schema =
            g_regex_new("^(INSERT INTO|DELETE FROM) \"temp\"\\.", G_REGEX_MULTILINE, 0, NULL);
        g_autofree char *body = g_regex_replace(schema, round.text->str, -1, 0, "\\1 ", 0, NULL);
        sql_add(sql,
                "PRAGMA recursive_triggers = ON;\nCREATE TEMPORARY TABLE hornview_rounds (one "
                "INTEGER);\n"
                "CREATE TEMPORARY TRIGGER hornview_round AFTER INSERT ON hornview_rounds BEGIN\n%s"
                "INSERT INTO hornview_rounds SELECT 1 FROM %s LIMIT 1;\nEND;\nINSERT INTO "
                "hornview_rounds VALUES (1);\nDROP TABLE hornview_rounds;\n",
                body, last);
    }
}

/* Returns the query that reads the table. */
static char *add_fixpoint(Sql *sql, const Theory *ground)
{
    const Relation *head = theory_at(ground, 0)->head->relation;
    const char *table = name_make("hornview_rows_%s", head->table);
    g_autoptr(Script) script = script_new(sql->dialect);
    recursion_add_table(script, PHASE_TABLE, NULL, table, head);
    recursion_add_fixpoint(script, NULL, ground);
    g_autofree char *all = recursion_table(sql->dialect, NULL, head, FIXPOINT_ALL);
    g_autofree char *last = recursion_table(sql->dialect, NULL, head, FIXPOINT_LAST);
    sql_add(sql,
            "-- This recursion is kept in a table. Run the script again after the data changes.\n");
    add_phase(sql, script, PHASE_TABLE);
    add_phase(sql, script, PHASE_START);
    add_rounds(sql, script, last);
    sql_add(sql, "DELETE FROM %I;\nINSERT INTO %I SELECT * FROM %s;\n", table, table, all);
    add_phase(sql, script, PHASE_CLEAN);
    return sql_format(sql->dialect, "SELECT * FROM %I", table);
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
    if (dialect.flavor != FLAVOR_SQLITE)
        sql_add(&sql,
                dialect_is_mysql(dialect)
                    ? "SET NAMES utf8mb4;\n\n"
                    : "SET client_encoding = 'UTF8';\nSET standard_conforming_strings = on;\n\n");
    g_autofree char *rows = NULL;
    if (!theory_is_recursive(ground))
        rows = view_union_rows(&context, ground);
    else
        rows = !as_table && recursion_is_linear(ground) && dialect_has_recursion(dialect)
                   ? recursion_query(dialect, ground)
                   : add_fixpoint(&sql, ground);
    add_view(&sql, theory_at(ground, 0)->head->relation->table, rows);
    for (guint i = 0; i < ground->len; i++) {
        g_autofree char *own = view_clause_rows(&context, theory_at(ground, i), ROWS_DISTINCT);
        add_view(&sql, rule_views->pdata[i], own);
    }
    return sql_steal(&sql);
}
