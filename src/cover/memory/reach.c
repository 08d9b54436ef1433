#include "cover/memory/reach.h"

#include "db/formula_sql.h"
#include "db/types.h"

enum { VALUES_PER_QUERY = 10000, NAMED_LIMIT = 200000 };

/* A column by which rows are looked up. */
typedef struct {
    const TaskLine *line;
    guint column;
    GHashTable *wanted; /* the codes that a rule could look up in it */
    GArray *waiting;    /* Code: those whose rows are still to be fetched */
} LookupColumn;

struct Reach {
    const Cover *cover;
    Db *db;
    GPtrArray *lookups;
};

static void lookup_free(void *data)
{
    g_autofree LookupColumn *lookup = data;
    g_hash_table_unref(lookup->wanted);
    g_array_unref(lookup->waiting);
}

static LookupColumn *lookup_for(const Reach *reach, const TaskLine *line, guint column)
{
    for (guint i = 0; i < reach->lookups->len; i++) {
        LookupColumn *lookup = reach->lookups->pdata[i];
        if (lookup->line == line && lookup->column == column)
            return lookup;
    }
    LookupColumn *lookup = g_new(LookupColumn, 1);
    *lookup = (LookupColumn){line, column, g_hash_table_new(NULL, NULL),
                             g_array_new(FALSE, FALSE, sizeof(Code))};
    g_ptr_array_add(reach->lookups, lookup);
    return lookup;
}

/* Asks for the rows that have one of the values in a column of `rows`. */
static void request_rows(LookupColumn *lookup, const CodedTable *rows, guint column)
{
    for (guint row = 0; row < rows->n_rows; row++) {
        const Code code = coded_row(rows, row)[column];
        if (code != CODE_NULL && g_hash_table_add(lookup->wanted, GUINT_TO_POINTER(code)))
            g_array_append_val(lookup->waiting, code);
    }
}

/* A line that has a column which must hold a known value is looked up by that one alone. */
static int required_column(const Task *task, const TaskLine *line)
{
    for (guint i = 0; i < line->relation->arity; i++) {
        if (task_head_argument(task, line, i) >= 0 ||
            (line->arguments[i].modes & ~(guint)(MODE_INPUT | MODE_OLD)) == 0)
            return (int)i;
    }
    return -1;
}

/* `argument` is the column's place in the head, or -1 if it is a body literal's. */
static void follow_modes(const Reach *reach, const CodedTable *rows, const Column *columns,
                         guint column, int argument)
{
    const Task *task = reach->cover->setup.task;
    for (guint i = 0; i < task->lines->len; i++) {
        const TaskLine *line = task_line_at(task, i);
        const int required = required_column(task, line);
        for (guint j = 0; j < line->relation->arity; j++) {
            const gboolean takes =
                (argument >= 0 && task_head_argument(task, line, j) == argument) ||
                (line->arguments[j].modes & (argument >= 0 ? MODE_INPUT : MODE_OLD)) ||
                (argument < 0 && (line->arguments[j].modes & MODE_FIXED) &&
                 task_head_argument(task, line, j) < 0);
            if (takes && (required < 0 || required == (int)j) &&
                column_joins(&columns[column], &line->relation->columns[j]))
                request_rows(lookup_for(reach, line, j), rows, column);
        }
    }
}

static void add_test(const Reach *reach, const LookupColumn *lookup, const Code *codes, guint count,
                     Sql *tests)
{
    const Column *column = &lookup->line->relation->columns[lookup->column];
    g_autofree char *value = formula_sql(tests->dialect, column, "hv_t");
    sql_add(tests, tests->text->len == 0 ? "WHERE %s IN (" : " OR %s IN (", value);
    for (guint i = 0; i < count; i++) {
        g_autofree char *spelling = codebook_constant(reach->cover->book, column, codes[i]);
        g_autofree char *constant = type_constant(tests->dialect, column, spelling);
        sql_add(tests, i + 1 < count ? "%s," : "%s)", constant);
    }
}

/* Reads the rows for one batch of waiting values, and requests those that they lead to. */
static gboolean fetch_rows(const Reach *reach, LookupColumn *lookup, GError **error)
{
    const Relation *relation = lookup->line->relation;
    GArray *waiting = lookup->waiting;
    const guint kept = waiting->len - MIN(waiting->len, VALUES_PER_QUERY);
    g_auto(Sql) test = sql_new(reach->db->dialect);
    add_test(reach, lookup, &g_array_index(waiting, Code, kept), waiting->len - kept, &test);
    g_array_set_size(waiting, kept);
    g_autoptr(CodedTable) rows =
        codebook_read(reach->cover->book, reach->db,
                      &(Reading){.relation = relation, .rest = test.text->str}, error);
    for (guint i = 0; rows != NULL && i < relation->arity; i++) {
        if ((lookup->line->arguments[i].modes & (MODE_NEW | MODE_FIXED)) &&
            task_head_argument(reach->cover->setup.task, lookup->line, i) < 0)
            follow_modes(reach, rows, relation->columns, i, -1);
    }
    return rows != NULL;
}

Reach *reach_new(const Cover *cover, Db *db, GError **error)
{
    g_autoptr(Reach) reach = g_new(Reach, 1);
    *reach = (Reach){cover, db, g_ptr_array_new_with_free_func(lookup_free)};
    const Task *task = cover->setup.task;
    for (guint i = 0; i < task->target.relation->arity; i++)
        follow_modes(reach, cover->examples->table, task->target.relation->columns, i, (int)i);
    for (guint next = 0; next < reach->lookups->len;) {
        LookupColumn *lookup = reach->lookups->pdata[next];
        const gboolean waits = lookup->waiting->len > 0;
        if (waits && !fetch_rows(reach, lookup, error))
            return NULL;
        next = waits ? 0 : next + 1;
    }
    return g_steal_pointer(&reach);
}

void reach_free(Reach *reach)
{
    g_ptr_array_unref(reach->lookups);
    g_free(reach);
}

char *reach_condition(const Reach *reach, const Relation *relation)
{
    g_auto(Sql) tests = sql_new(reach->db->dialect);
    for (guint i = 0, n_named = 0; i < reach->lookups->len; i++) {
        const LookupColumn *lookup = reach->lookups->pdata[i];
        if (lookup->line->relation != relation || g_hash_table_size(lookup->wanted) == 0)
            continue;
        guint count = 0;
        g_autofree void **keys = g_hash_table_get_keys_as_array(lookup->wanted, &count);
        if ((n_named += count) > NAMED_LIMIT)
            return NULL;
        g_autofree Code *codes = g_new(Code, count);
        for (guint j = 0; j < count; j++)
            codes[j] = GPOINTER_TO_UINT(keys[j]);
        add_test(reach, lookup, codes, count, &tests);
    }
    return g_strdup(tests.text->len > 0 ? tests.text->str : "WHERE 1 = 0");
}
