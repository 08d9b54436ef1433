#include "store/indexes.h"

#include "base/names.h"
#include "db/capability.h"
#include "db/ddl.h"
#include "db/session.h"
#include "db/types.h"

enum { COMBINED_COLUMNS = 8, INDEXED_COLUMNS = 16, HASH_DIGITS = 10 };

/* Outside MySQL an index's name must be unique in the whole schema. */
static const char *index_name(const char *table, const char *list)
{
    g_autofree char *identity = g_strconcat(table, list, NULL);
    return name_make("hornview_%s", name_hash(identity, HASH_DIGITS));
}

static char *create_statement(Dialect dialect, const Table *table, const Column *const *columns,
                              guint n_columns)
{
    g_autofree char *list = type_index_list(dialect, columns, MIN(n_columns, COMBINED_COLUMNS));
    return sql_format(dialect, "CREATE INDEX %I ON %T %s", index_name(table->name, list),
                      table->schema, table->name, list);
}

static gboolean is_indexable(Dialect dialect, const Column *column)
{
    /* PostgreSQL refuses to index a value of more than about 2,700 bytes. */
    enum { POSTGRESQL_WIDTH = 256 };
    return dialect_has(dialect, CAPABILITY_INDEX_LONG_TEXT) || column->type != COLUMN_TEXT ||
           column->width <= POSTGRESQL_WIDTH;
}

static gboolean index_loaded(Db *db, const Table *table, GError **error)
{
    const Column *usable[INDEXED_COLUMNS];
    guint n_usable = 0;
    for (guint i = 0; i < table->columns->len && n_usable < INDEXED_COLUMNS; i++) {
        if (is_indexable(db->dialect, table_column_at(table, i)))
            usable[n_usable++] = table_column_at(table, i);
    }
    for (guint i = 0; i < n_usable; i++) {
        g_autofree char *statement =
            create_statement(db->dialect, table, usable + i, i == 0 ? n_usable : 1);
        if (!db_stream(db, statement, NULL, NULL, error))
            return FALSE;
    }
    return TRUE;
}

/* SQLite reads the statistics of all tables again after each ANALYZE. One for the whole file is
 * quicker then, but hornview may not touch the statistics of others' tables. */
static gboolean choose_one_analysis(Db *db, guint n_new, gboolean *one, GError **error)
{
    enum { MANY_TABLES = 50 };
    *one = n_new > MANY_TABLES && !dialect_has(db->dialect, CAPABILITY_SEPARATE_STATISTICS);
    if (!*one)
        return TRUE;
    g_autoptr(GPtrArray) tables = catalog_tables(db, db->schema, error);
    for (guint i = 0; tables != NULL && i < tables->len; i++) {
        const Table *table = tables->pdata[i];
        *one &= table->is_view || table->loaded || g_str_has_prefix(table->name, "hornview_");
    }
    return tables != NULL;
}

gboolean indexes_add_to_loaded(Db *db, const GPtrArray *tables, GError **error)
{
    gboolean one = FALSE;
    if (!choose_one_analysis(db, tables->len, &one, error))
        return FALSE;
    for (guint i = 0; i < tables->len; i++) {
        if (!index_loaded(db, tables->pdata[i], error) ||
            (!one && !ddl_analyze(db, tables->pdata[i], error)))
            return FALSE;
    }
    return !one || db_run(db, error, "ANALYZE");
}

typedef struct {
    Db *db;
    IndexScope scope;
    const Notes *notes;
    GHashTable *done; /* the statements that were run or advised */
    GString *advice;
    guint *tuning;
} IndexPlanner;

/* `columns` are the task's own, and lose their mark if they get the index. */
static gboolean provide(const IndexPlanner *planner, const Table *table, const GPtrArray *columns,
                        GError **error)
{
    for (guint i = 0; i < columns->len; i++) {
        if (!((const Column *)columns->pdata[i])->unindexed)
            return TRUE;
    }
    if (columns->len == 0)
        return TRUE;
    g_autofree char *statement = create_statement(
        planner->db->dialect, table, (const Column *const *)columns->pdata, columns->len);
    if (!g_hash_table_add(planner->done, g_strdup(statement)))
        return TRUE;
    g_autoptr(GError) refusal = NULL;
    if (planner->scope == INDEX_ALL) {
        note(planner->notes, NOTE_INFO, "%s;", statement);
        if (!db_stream(planner->db, statement, NULL, NULL, error))
            return FALSE;
    } else if (!(planner->scope == INDEX_LOADED && table->loaded &&
                 db_stream(planner->db, statement, NULL, NULL, &refusal))) {
        g_string_append_printf(planner->advice, "\n  %s;", statement);
        return TRUE;
    }
    ((Column *)columns->pdata[0])->unindexed = FALSE;
    return TRUE;
}

static gboolean provide_for_line(const IndexPlanner *planner, const Task *task,
                                 const TaskLine *line, GError **error)
{
    g_autoptr(Table) table =
        catalog_table(planner->db, line->relation->schema, line->relation->table, error);
    if (table == NULL)
        return FALSE;
    if (table->is_view) {
        *planner->tuning |= TUNE_FOR_VIEWS;
        return TRUE;
    }
    g_autoptr(GPtrArray) tied = g_ptr_array_new(); /* always joined together, so one index serves */
    for (guint i = 0; i < line->relation->arity; i++) {
        void *column = &line->relation->columns[i];
        g_autoptr(GPtrArray) alone = g_ptr_array_new();
        g_ptr_array_add(alone, column);
        if (task_tied_argument(task, line, i) >= 0)
            g_ptr_array_add(tied, column);
        else if ((line->arguments[i].modes & (MODE_INPUT | MODE_FIXED | MODE_OLD)) &&
                 !provide(planner, table, alone, error))
            return FALSE;
    }
    for (guint i = 0; i < 2 * task->properties->len; i++) {
        const Property *join = task_property_at(task, i / 2);
        const ColumnList *side = i % 2 == 0 ? &join->columns : &join->parent;
        g_autoptr(GPtrArray) columns = g_ptr_array_new();
        for (guint j = 0;
             join->kind == PROPERTY_JOIN && task_line_of(task, side) == line && j < side->count;
             j++) {
            if (line->relation->columns[side->columns[j]].formula == NULL)
                g_ptr_array_add(columns, &line->relation->columns[side->columns[j]]);
        }
        if (!provide(planner, table, columns, error))
            return FALSE;
    }
    return provide(planner, table, tied, error);
}

gboolean indexes_provide(Db *db, const Task *task, IndexScope scope, const Notes *notes,
                         guint *tuning, GError **error)
{
    g_autoptr(GHashTable) done = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GString) advice = g_string_new(NULL);
    const IndexPlanner planner = {db, scope, notes, done, advice, tuning};
    for (guint i = 0; i < task->lines->len; i++) {
        if (task_line_at(task, i)->relation->query == NULL &&
            !provide_for_line(&planner, task, task_line_at(task, i), error))
            return FALSE;
    }
    *tuning |= advice->len > 0 ? TUNE_HASH_JOINS : 0U;
    if (advice->len > 0)
        note(notes, NOTE_INFO,
             "joins would be faster with these indexes, which --create-indexes makes:%s",
             advice->str);
    return TRUE;
}
