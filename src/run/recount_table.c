#include "run/recount_table.h"

#include "base/parallel.h"
#include "sqlgen/relation_sql.h"
#include "sqlgen/select.h"
#include "table/question/amounts.h"
#include "table/question/subject.h"

enum {
    RULES_PER_COLUMN = 30,
    ROWS_PER_RANGE = 20000, /* at least */
    CLASS_VARIABLE = VARIABLE_LIMIT - 1,
    AMOUNT_VARIABLE = VARIABLE_LIMIT - 2,
};

typedef struct {
    const Workspace *workspace;
    const Theory *ground;
    GPtrArray *ranges;  /* conditions, of which each row meets one */
    GPtrArray *results; /* by range: rows of the class, a bit for each rule, a count and any sum */
} Pass;

/* A large table with a whole number for its key is counted in ranges, side by side. */
static gboolean find_ranges(Pass *pass, GError **error)
{
    const Task *task = pass->workspace->task;
    const Relation *table = task->subject.population;
    const Column *key = &task->target.relation->columns[0];
    Db *db = pass->workspace->db;
    const guint count =
        (guint)MIN(task_line_at(task, 0)->rows / ROWS_PER_RANGE,
                   pass->workspace->replicas != NULL ? 1 : workspace_threads(pass->workspace));
    g_autoptr(GPtrArray) ends = NULL;
    if (count > 1 && key->type == COLUMN_INTEGER && !key->converted && !key->unindexed &&
        (ends = db_rows(db, error, "SELECT MIN(%I), MAX(%I) FROM %T", key->name, key->name,
                        table->schema, table->table)) == NULL)
        return FALSE;
    if (ends == NULL || db_cell(ends, 0, 0) == NULL) {
        g_ptr_array_add(pass->ranges, g_strdup("1 = 1"));
        return TRUE;
    }
    const double least = g_ascii_strtod(db_cell(ends, 0, 0), NULL);
    const double width = (g_ascii_strtod(db_cell(ends, 0, 1), NULL) - least) / count;
    for (guint i = 0; i < count; i++) {
        g_autofree char *from = g_strdup_printf("%.0f", least + i * width);
        g_autofree char *to = g_strdup_printf("%.0f", least + (i + 1) * width);
        Sql range = sql_new(db->dialect);
        if (i > 0)
            sql_item(&range, " AND ", "%I >= %s", key->name, from);
        if (i + 1 < count)
            sql_item(&range, " AND ", "%I < %s", key->name, to);
        g_ptr_array_add(pass->ranges, sql_steal(&range));
    }
    return TRUE;
}

/* The table's labelled rows in a range, with their class and any amount as further columns. */
static Relation *labelled_rows(const Task *task, Dialect dialect, const char *range)
{
    const Relation *table = task->subject.population;
    Relation *rows =
        relation_new(table->predicate, table->arity + 1 + (task->subject.value != NULL));
    for (guint i = 0; i < table->arity; i++)
        rows->columns[i] = table->columns[i];
    rows->columns[table->arity] = (Column){.name = "hv_class", .type = COLUMN_INTEGER};
    g_autofree char *stored = relation_sql_stored_columns(dialect, table);
    g_auto(Sql) columns = sql_new(dialect);
    sql_add(&columns, "%s", stored);
    if (task->subject.value != NULL) {
        g_autofree char *amount = amounts_sql(&task->subject);
        rows->columns[table->arity + 1] = (Column){.name = "hv_amount", .type = COLUMN_DOUBLE};
        sql_add(&columns, ", %s AS hv_amount", amount);
    }
    g_autofree char *class = subject_class_number(task, dialect);
    g_auto(Sql) query = sql_new(dialect);
    sql_add(&query, "SELECT %s, %s AS hv_class FROM %T WHERE (%s) AND %s AND %s IS NOT NULL",
            columns.text->str, class, table->schema, table->table,
            table->filter != NULL ? table->filter : "1 = 1", range, class);
    for (guint i = 0; i < task->target.relation->arity; i++)
        sql_add(&query, " AND %I IS NOT NULL", task->target.relation->columns[i].name);
    rows->query = g_intern_string(query.text->str);
    return rows;
}

static gboolean count_range(guint job, guint worker, void *data, GError **error)
{
    const Pass *pass = data;
    Db *db = pool_get(pass->workspace->pool, worker);
    const SqlContext context = {.dialect = db->dialect};
    g_autoptr(Relation) rows =
        labelled_rows(pass->workspace->task, db->dialect, pass->ranges->pdata[job]);
    g_autoptr(Body) own = body_new();
    g_ptr_array_add(own, literal_relation(rows));
    const Literal *anchor = body_at(theory_at(pass->ground, 0)->body, 0);
    for (guint i = 0; i < rows->arity; i++)
        body_at(own, 0)->args[i] =
            i < anchor->arity
                ? anchor->args[i]
                : term_variable(i == anchor->arity ? CLASS_VARIABLE : AMOUNT_VARIABLE);
    g_autoptr(Select) select = select_new(&context);
    select_join(select, own);

    g_auto(Sql) columns = sql_new(db->dialect);
    g_auto(Sql) grouping = sql_new(db->dialect);
    sql_add(&columns, "%s", select_value(select, CLASS_VARIABLE));
    for (guint i = 0; i < pass->ground->len; i++) {
        const Body *body = theory_at(pass->ground, i)->body;
        g_autoptr(Body) rest = body_slice(body, 1, body->len);
        g_autofree char *condition = select_condition(select, rest);
        const guint bit = i % RULES_PER_COLUMN;
        sql_add(&columns, "%s\n  CASE WHEN %s THEN %u ELSE 0 END", bit == 0 ? "," : " +", condition,
                1U << bit);
        sql_add(&grouping, bit == 0 ? ", %u" : "", i / RULES_PER_COLUMN + 2);
    }
    sql_add(&columns, ",\n  COUNT(*)");
    if (pass->workspace->task->subject.value != NULL)
        sql_add(&columns, ", SUM(%s)", select_value(select, AMOUNT_VARIABLE));
    g_autofree char *query = select_text(select, columns.text->str);
    return (pass->results->pdata[job] =
                db_rows(db, error, "%s\nGROUP BY 1%s", query, grouping.text->str)) != NULL;
}

static void add_counts(Counts *counts, gboolean positive, guint rows)
{
    *(positive ? &counts->positives : &counts->negatives) += rows;
}

/* Adds rows that have one class and meet the same rules. */
static void add_group(const Pass *pass, const GPtrArray *groups, guint group, Tally *tally)
{
    const Task *task = pass->workspace->task;
    const guint class = (guint)db_cell_count(groups, group, 0);
    const guint counted = (pass->ground->len + RULES_PER_COLUMN - 1) / RULES_PER_COLUMN + 1;
    const guint rows = (guint)db_cell_count(groups, group, counted);
    const double sum =
        tally->has_sums ? g_ascii_strtod(db_cell(groups, group, counted + 1), NULL) : 0;
    gboolean covered = FALSE;
    for (guint i = 0; i < pass->ground->len; i++) {
        if (!(db_cell_count(groups, group, 1 + i / RULES_PER_COLUMN) >> i % RULES_PER_COLUMN & 1U))
            continue;
        const guint decided = task_class_of(task, theory_at(pass->ground, i));
        add_counts(&tally_rule(tally, i)->counts, decided == class, rows);
        tally_rule(tally, i)->new_positives += !covered && decided == class ? rows : 0;
        tally_rule(tally, i)->sum += sum;
        if (!covered && tally->confusion != NULL)
            tally->confusion[class * task->subject.classes->len + decided] += rows;
        covered = TRUE;
    }
    add_counts(&tally->total, class == 0, rows);
    add_counts(&tally->covered, class == 0, covered ? rows : 0);
    tally->total_sum += sum;
    tally->covered_sum += covered ? sum : 0;
}

static void result_free(void *rows)
{
    g_clear_pointer((GPtrArray **)&rows, g_ptr_array_unref);
}

gboolean recount_table(const Workspace *workspace, const Theory *ground, Tally *tally,
                       GError **error)
{
    g_autoptr(GPtrArray) ranges = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) results = g_ptr_array_new_with_free_func(result_free);
    Pass pass = {workspace, ground, ranges, results};
    if (!find_ranges(&pass, error))
        return FALSE;
    g_ptr_array_set_size(results, (int)ranges->len);
    if (!parallel_for(ranges->len, pool_grow(workspace->pool, ranges->len), count_range, &pass,
                      error))
        return FALSE;
    const GPtrArray *classes = workspace->task->subject.classes;
    *tally = (Tally){
        .rules = g_array_new(FALSE, TRUE, sizeof(RuleTally)),
        .has_sums = workspace->task->subject.value != NULL,
        .confusion = classes != NULL ? g_new0(guint, (gsize)classes->len * classes->len) : NULL};
    g_array_set_size(tally->rules, ground->len);
    for (guint i = 0; i < results->len; i++) {
        const GPtrArray *groups = results->pdata[i];
        for (guint group = 0; group < groups->len; group++)
            add_group(&pass, groups, group, tally);
    }
    return TRUE;
}
