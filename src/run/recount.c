#include "run/recount.h"

#include "base/parallel.h"
#include "cover/sql/derived.h"
#include "db/capability.h"
#include "db/types.h"
#include "logic/helper.h"
#include "run/recount_table.h"
#include "sqlgen/recursion.h"
#include "sqlgen/relation_sql.h"
#include "sqlgen/view.h"

typedef struct {
    const Workspace *workspace;
    gboolean sampled; /* the server does not have the negatives */
    /* For the positives and for the negatives: the rows of each rule's view, then of the theory's.
     */
    GPtrArray *queries[2];
    guint64 *counts; /* for each rule and the theory, positives and then negatives */
} Recount;

static char *value_list(Dialect dialect, const char *alias, const Relation *relation,
                        gboolean convert)
{
    Sql list = sql_new(dialect);
    for (guint i = 0; i < relation->arity; i++) {
        g_autofree char *name = sql_format(dialect, "%T", alias, relation->columns[i].name);
        g_autofree char *value =
            convert ? type_comparable(dialect, &relation->columns[i], name) : g_strdup(name);
        sql_item(&list, ", ", "%s", value);
    }
    return sql_steal(&list);
}

/* The test that a row of the view, hv_v, is in a relation with the same columns. */
static void add_membership(Sql *sql, const Relation *view, const Relation *relation)
{
    g_autofree char *row = value_list(sql->dialect, "hv_v", view,
                                      !dialect_has(sql->dialect, CAPABILITY_VIEWS_KEEP_COLLATION));
    g_autofree char *member = value_list(sql->dialect, "hv_e", relation, TRUE);
    g_autofree char *source = relation_sql_source(sql->dialect, relation);
    sql_item(sql, " AND ", "(%s) IN (SELECT %s FROM %s AS hv_e)", row, member, source);
}

/* A view's rows are distinct, so counting those that are examples counts distinct examples. Under
 * the closed world the second count is of all the world, and the positives come off it later. */
static gboolean count_one(guint job, guint worker, void *data, GError **error)
{
    const Recount *state = data;
    const Task *task = state->workspace->task;
    const Relation *target = task->target.relation;
    Db *db = pool_get(state->workspace->pool, worker);
    const Relation *examples = job % 2 == 0 ? task->positives.relation : task->negatives.relation;
    if (examples == NULL && state->sampled)
        return TRUE;
    g_auto(Sql) tests = sql_new(db->dialect);
    if (examples != NULL)
        add_membership(&tests, target, examples);
    for (guint i = 0; examples == NULL && i < target->arity; i++)
        add_membership(&tests, &(Relation){.arity = 1, .columns = &target->columns[i]},
                       task->domains[i]);
    return db_count(db, &state->counts[job], error, "SELECT COUNT(*) FROM (%s) AS hv_v WHERE %s",
                    state->queries[job % 2]->pdata[job / 2], tests.text->str);
}

/* Returns whether the counts of query number `query` differ from `counts`. */
static gboolean update(const Recount *state, gsize query, Counts *counts)
{
    const Counts before = *counts;
    counts->positives = (guint)state->counts[2 * query];
    if (!state->sampled)
        counts->negatives =
            (guint)state->counts[2 * query + 1] -
            (state->workspace->task->negatives.relation == NULL ? counts->positives : 0);
    return before.positives != counts->positives || before.negatives != counts->negatives;
}

static gboolean count_distinct(Db *db, const Relation *relation, double *count, GError **error)
{
    g_autofree char *values = value_list(db->dialect, "hv_e", relation, TRUE);
    g_autofree char *source = relation_sql_source(db->dialect, relation);
    g_auto(Sql) whole = sql_new(db->dialect);
    for (guint i = 0; i < relation->arity; i++)
        sql_item(&whole, " AND ", "hv_e.%I IS NOT NULL", relation->columns[i].name);
    guint64 rows = 0;
    const gboolean ok = db_count(
        db, &rows, error,
        "SELECT COUNT(*) FROM (SELECT 1 AS one FROM %s AS hv_e WHERE %s GROUP BY %s) AS hv_x",
        source, whole.text->str, values);
    *count *= (double)rows;
    return ok;
}

/* The examples that the server has now. A sample of the closed world stays what it is. */
static gboolean count_examples(const Workspace *workspace, Tally *tally, GError **error)
{
    const Task *task = workspace->task;
    double counts[] = {1, 1};
    gboolean ok = count_distinct(workspace->db, task->positives.relation, &counts[0], error);
    if (task->negatives.relation != NULL)
        ok = ok && count_distinct(workspace->db, task->negatives.relation, &counts[1], error);
    for (guint i = 0; ok && task->negatives.relation == NULL && i < task->target.relation->arity;
         i++)
        ok = count_distinct(workspace->db, task->domains[i], &counts[1], error);
    for (guint i = 0; i < tally->rules->len; i++)
        tally_rule(tally, i)->new_positives = (guint)(tally_rule(tally, i)->new_positives *
                                                      counts[0] / MAX(tally->total.positives, 1));
    tally->total.positives = (guint)counts[0];
    if (!tally->sampled)
        tally->total.negatives =
            (guint)MIN(counts[1] - (task->negatives.relation == NULL ? counts[0] : 0), G_MAXUINT);
    return ok;
}

static void warn_of_change(const Workspace *workspace)
{
    note(workspace->notes, NOTE_WARNING,
         "the server's recount differs from the search's counts: the data has changed meanwhile");
}

static gboolean recount_on_table(const Workspace *workspace, const Theory *ground, Tally *tally,
                                 GError **error)
{
    Tally fresh = {0};
    if (!recount_table(workspace, ground, &fresh, error))
        return FALSE;
    gboolean changed = FALSE;
    for (guint i = 0; !tally->partial && i < ground->len; i++)
        changed |=
            tally_rule(tally, i)->counts.positives != tally_rule(&fresh, i)->counts.positives ||
            tally_rule(tally, i)->counts.negatives != tally_rule(&fresh, i)->counts.negatives;
    if (changed)
        warn_of_change(workspace);
    tally_clear(tally);
    *tally = fresh;
    return TRUE;
}

/* Whether nothing in the body links some of the head's variables to the others. */
static gboolean is_product(const Clause *clause)
{
    g_autoptr(GPtrArray) parts = body_split(clause->body, (VarSet){{0}});
    guint n_factors = 0;
    for (guint i = 0; i < parts->len; i++)
        n_factors +=
            (guint)varset_meets(body_bound(parts->pdata[i]), literal_variables(clause->head));
    return n_factors > 1;
}

/* The rows of each rule's view, then of the theory's. A view that is a product may have billions
 * of rows, and no server narrows it by the test that follows. So it is joined with `examples`, if
 * there is such a table. */
static GPtrArray *list_queries(const SqlContext *context, const Theory *ground,
                               const Relation *examples)
{
    g_autoptr(Theory) narrowed = theory_copy(ground);
    GPtrArray *queries = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < ground->len; i++) {
        const Clause *clause = theory_at(narrowed, i);
        if (examples != NULL && is_product(clause)) {
            Literal *example = literal_copy(clause->head);
            example->relation = examples;
            g_ptr_array_insert(clause->body, 0, example);
        }
        g_ptr_array_add(queries, view_clause_rows(context, clause, ROWS_DISTINCT));
    }
    g_autofree char *all =
        context->table_for(theory_at(ground, 0)->head->relation, 0, context->data);
    if (ground->len > 1)
        g_ptr_array_add(queries, theory_is_recursive(ground)
                                     ? g_strconcat("SELECT * FROM ", all, " AS hv_all", NULL)
                                     : view_union_rows(context, narrowed));
    return queries;
}

gboolean recount(const Workspace *workspace, const Theory *ground, Tally *tally, GError **error)
{
    if (task_is_on_table(workspace->task))
        return recount_on_table(workspace, ground, tally, error);
    /* A recursive theory's view does not exist yet. Its rows are derived on one connection. */
    const gboolean recursive = theory_is_recursive(ground);
    const Relation *target = workspace->task->target.relation;
    g_auto(Derived) derived = {workspace->db, workspace->store.schema, target, NULL};
    const SqlContext context = {workspace->db->dialect, derived_table_for, &derived};
    if (recursive && !derived_compute(&derived, ground, NULL, error))
        return FALSE;

    g_autoptr(GPtrArray) queries =
        list_queries(&context, ground, workspace->task->positives.relation);
    g_autoptr(GPtrArray) for_negatives =
        list_queries(&context, ground, workspace->task->negatives.relation);
    const guint n_jobs = 2 * queries->len;
    g_autofree guint64 *counts = g_new0(guint64, n_jobs);
    Recount state = {workspace, tally->sampled, {queries, for_negatives}, counts};
    const guint threads =
        recursive || workspace->replicas != NULL ? 1 : workspace_threads(workspace);
    if (!parallel_for(n_jobs, pool_grow(workspace->pool, MIN(threads, n_jobs)), count_one, &state,
                      error))
        return FALSE;

    gboolean changed = update(&state, queries->len - 1, &tally->covered);
    for (guint i = 0; i < ground->len; i++)
        changed |= update(&state, i, &tally_rule(tally, i)->counts);
    if (tally->partial)
        return count_examples(workspace, tally, error);
    if (changed)
        warn_of_change(workspace);
    return TRUE;
}
