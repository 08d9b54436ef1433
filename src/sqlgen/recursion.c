#include "sqlgen/recursion.h"

#include "base/names.h"
#include "db/server/server.h"
#include "db/types.h"
#include "sqlgen/relation_sql.h"
#include "sqlgen/view.h"

enum { INDEX_COLUMN_LIMIT = 16, HASH_DIGITS = 12 };

GPtrArray *recursion_heads(const Theory *group)
{
    GPtrArray *heads = g_ptr_array_new();
    for (guint i = 0; i < group->len; i++) {
        const Relation *relation = theory_at(group, i)->head->relation;
        if (!g_ptr_array_find(heads, relation, NULL))
            g_ptr_array_add(heads, (void *)relation);
    }
    return heads;
}

gboolean recursion_is_linear(const Theory *group)
{
    g_autoptr(GPtrArray) heads = recursion_heads(group);
    gboolean has_base = FALSE;
    for (guint i = 0; i < group->len; i++) {
        const guint mentions = body_mentions(theory_at(group, i)->body, heads->pdata[0]);
        if (mentions > 1)
            return FALSE;
        has_base |= mentions == 0;
    }
    return heads->len == 1 && has_base;
}

typedef struct {
    const Relation *relation;
    const char *name;
} Renaming;

static char *renamed(const Relation *relation, guint occurrence G_GNUC_UNUSED, const void *data)
{
    const Renaming *renaming = data;
    return relation == renaming->relation ? g_strdup(renaming->name) : NULL;
}

char *recursion_query(Dialect dialect, const Theory *group)
{
    const Relation *relation = theory_at(group, 0)->head->relation;
    guint n_recursive = 0;
    for (guint i = 0; i < group->len; i++)
        n_recursive += (guint)clause_is_recursive(theory_at(group, i));
    const gboolean strict = dialect.server->strict_recursion;
    /* The one place where a strict server lets a query name itself may be a WITH of its own. */
    const gboolean indirect = strict && n_recursive > 1;
    const Renaming renaming = {relation, indirect ? "hv_last" : "hv_found"};
    const SqlContext context = {dialect, renamed, &renaming};

    g_auto(Sql) base = sql_new(dialect);
    g_auto(Sql) step = sql_new(dialect);
    for (guint i = 0; i < group->len; i++) {
        const Clause *clause = theory_at(group, i);
        const gboolean recurs = clause_is_recursive(clause);
        /* The first branch sets the types. A strict server wants the others to match it exactly. */
        const guint cast = !recurs || strict ? ROWS_CAST : ROWS_ALL;
        g_autofree char *rows =
            view_clause_rows(&context, clause, cast | (recurs ? ROWS_FLAT : ROWS_ALL));
        sql_item(recurs ? &step : &base, "\nUNION\n", "%s", rows);
    }
    g_autofree char *columns = relation_sql_columns(dialect, NULL, relation);
    return sql_format(
        dialect, "WITH RECURSIVE hv_found (%s) AS (\n%s\nUNION\n%s%s%s\n)\nSELECT %s FROM hv_found",
        columns, base.text->str, indirect ? "(WITH hv_last AS (SELECT * FROM hv_found)\n" : "",
        step.text->str, indirect ? ")" : "", columns);
}

static const char *temporary_name(const Relation *relation, FixpointTable which)
{
    static const char *const stems[] = {"all", "last", "pending"};
    g_autofree char *identity = g_strdup_printf("%s/%u", relation->predicate, relation->arity);
    return name_make("hornview_%s_%s", stems[which], name_hash(identity, HASH_DIGITS));
}

char *recursion_table(Dialect dialect, const char *schema, const Relation *relation,
                      FixpointTable which)
{
    return sql_temporary_name(dialect, schema, temporary_name(relation, which));
}

static char *column_definitions(Dialect dialect, const Relation *relation)
{
    g_autofree char *columns = type_declare_all(dialect, relation->columns, relation->arity);
    g_autofree char *key = type_row_key_beside(dialect, relation->columns, relation->arity);
    return g_strconcat(columns, key, NULL);
}

/* `create` is the statement up to the columns, and `table` what CREATE INDEX calls the table. */
static void add_indexed_table(Script *script, Phase phase, const char *create, const char *table,
                              const Relation *relation)
{
    const Column *columns[INDEX_COLUMN_LIMIT];
    const guint n_columns = MIN(relation->arity, INDEX_COLUMN_LIMIT);
    for (guint i = 0; i < n_columns; i++)
        columns[i] = &relation->columns[i];
    g_autofree char *definitions = column_definitions(script->dialect, relation);
    g_autofree char *list = type_index_list(script->dialect, columns, n_columns);
    if (script->dialect.server->declares_indexes) {
        script_add(script, phase, "%s (%s, INDEX %s)", create, definitions, list);
        return;
    }
    script_add(script, phase, "%s (%s)", create, definitions);
    script_add(script, phase, "CREATE INDEX IF NOT EXISTS hornview_%s ON %s %s",
               name_hash(table, HASH_DIGITS), table, list);
}

void recursion_add_table(Script *script, Phase phase, const char *schema, const char *name,
                         const Relation *relation)
{
    g_autofree char *table = sql_format(script->dialect, "%T", schema, name);
    g_autofree char *create = g_strconcat("CREATE TABLE IF NOT EXISTS ", table, NULL);
    add_indexed_table(script, phase, create, table, relation);
}

static void add_temporary_tables(Script *script, const char *schema, const Relation *relation)
{
    const char *drop = SERVER_SQL(script->dialect, drop_temporary);
    g_autofree char *definitions = column_definitions(script->dialect, relation);
    for (FixpointTable which = FIXPOINT_ALL; which <= FIXPOINT_PENDING; which++) {
        g_autofree char *table = recursion_table(script->dialect, schema, relation, which);
        script_add(script, PHASE_START, "%s IF EXISTS %s", drop, table);
        script_add(script, PHASE_CLEAN, "%s IF EXISTS %s", drop, table);
        g_autofree char *create = g_strconcat("CREATE TEMPORARY TABLE ", table, NULL);
        if (which == FIXPOINT_ALL)
            add_indexed_table(script, PHASE_START, create, temporary_name(relation, which),
                              relation);
        else
            script_add(script, PHASE_START, "%s (%s)", create, definitions);
    }
}

/* One way of deriving new rows from a clause: one of its recursive literals reads the last round's.
 */
typedef struct {
    Dialect dialect;
    const char *schema;
    const GPtrArray *heads;
    const Relation *recent;
    guint occurrence;
} Variant;

static char *variant_table(const Relation *relation, guint occurrence, const void *data)
{
    const Variant *variant = data;
    if (!g_ptr_array_find((GPtrArray *)variant->heads, relation, NULL))
        return NULL;
    const gboolean recent = relation == variant->recent && occurrence == variant->occurrence;
    return recursion_table(variant->dialect, variant->schema, relation,
                           recent ? FIXPOINT_LAST : FIXPOINT_ALL);
}

static void add_derivation(Script *script, Phase phase, const Variant *variant,
                           const Clause *clause)
{
    const SqlContext context = {script->dialect, variant_table, variant};
    g_autofree char *pending =
        recursion_table(script->dialect, variant->schema, clause->head->relation, FIXPOINT_PENDING);
    g_autofree char *rows = view_clause_rows(
        &context, clause, ROWS_DISTINCT | (phase == PHASE_ROUND ? ROWS_FLAT : ROWS_ALL));
    script_add(script, phase, "INSERT INTO %s %s", pending, rows);
}

static void add_clause(Script *script, const char *schema, const GPtrArray *heads,
                       const Clause *clause)
{
    Variant variant = {script->dialect, schema, heads, NULL, 0};
    gboolean recursive = FALSE;
    for (guint i = 0; i < heads->len; i++) {
        variant.recent = heads->pdata[i];
        for (variant.occurrence = 0;
             variant.occurrence < body_mentions(clause->body, variant.recent);
             variant.occurrence++) {
            add_derivation(script, PHASE_ROUND, &variant, clause);
            recursive = TRUE;
        }
    }
    if (!recursive)
        add_derivation(script, PHASE_START, &variant, clause);
}

/* The pending rows that are new become the last round's. The scalar subquery keeps every planner to
 * one index look-up a row, where an anti-join might scan the whole result each round. */
static void add_shift(Script *script, const char *schema, const Relation *relation)
{
    const Dialect dialect = script->dialect;
    g_autofree char *all = recursion_table(dialect, schema, relation, FIXPOINT_ALL);
    g_autofree char *last = recursion_table(dialect, schema, relation, FIXPOINT_LAST);
    g_autofree char *pending = recursion_table(dialect, schema, relation, FIXPOINT_PENDING);
    g_auto(Sql) same = sql_new(dialect);
    for (guint i = 0; i < relation->arity; i++) {
        g_autofree char *known = sql_format(dialect, "k.%I", relation->columns[i].name);
        g_autofree char *found = sql_format(dialect, "p.%I", relation->columns[i].name);
        g_autofree char *test = type_same(dialect, known, found);
        sql_item(&same, " AND ", "%s", test);
    }
    const char *empty = SERVER_SQL(dialect, empty_table);
    script_add(script, PHASE_ROUND, empty, last);
    script_add(script, PHASE_COUNT,
               "INSERT INTO %s SELECT DISTINCT p.* FROM %s AS p WHERE (SELECT 1 FROM %s AS k WHERE "
               "%s LIMIT 1) IS NULL",
               last, pending, all, same.text->str);
    script_add(script, PHASE_ROUND, "INSERT INTO %s SELECT * FROM %s", all, last);
    script_add(script, PHASE_ROUND, empty, pending);
}

void recursion_add_fixpoint(Script *script, const char *schema, const Theory *group)
{
    g_autoptr(GPtrArray) heads = recursion_heads(group);
    for (guint i = 0; i < heads->len; i++)
        add_temporary_tables(script, schema, heads->pdata[i]);
    for (guint i = 0; i < group->len; i++)
        add_clause(script, schema, heads, theory_at(group, i));
    for (guint i = 0; i < heads->len; i++)
        add_shift(script, schema, heads->pdata[i]);
}
