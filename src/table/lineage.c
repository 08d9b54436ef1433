#include "table/lineage.h"

#include <string.h>

#include "base/date.h"
#include "base/hash.h"
#include "db/catalog.h"
#include "db/types.h"
#include "schema/naming.h"

/* A path leaves so many variables unused, and columns that the task lacks take them. */
enum { EXTRA_LIMIT = 60 };

/* A grouping while it is read. */
typedef struct {
    char *name;
    guint n_variables;
    guint variables[LINK_LIMIT];
    guint64 *keys; /* by example */
    guint n_orphans;
    gboolean is_joined;
} Candidate;

typedef struct {
    const TableExamples *examples;
    const Path *root;
    Dialect dialect;
    Relation *own_rows; /* the table, with further columns at its end */
    guint32 hops;       /* the parents whose own parents are wanted */
    GArray *candidates;
    int date;
    double *moments;
} Reader;

static void candidate_clear(void *candidate)
{
    g_free(((Candidate *)candidate)->name);
    g_free(((Candidate *)candidate)->keys);
}

static void grouping_clear(void *grouping)
{
    g_free(((Grouping *)grouping)->name);
    clusters_free(((Grouping *)grouping)->clusters);
}

static void add_variable(Candidate *candidate, const char *table, const Column *column,
                         guint variable)
{
    g_autofree char *so_far = candidate->name;
    candidate->name = so_far != NULL ? g_strconcat(so_far, ",", column->name, NULL)
                                     : g_strconcat(table, ".", column->name, NULL);
    candidate->variables[candidate->n_variables++] = variable;
}

/* Takes the candidate's name over. */
static void add_candidate(const Reader *reader, Candidate candidate)
{
    for (guint i = 0; i < reader->candidates->len; i++) {
        if (g_strcmp0(g_array_index(reader->candidates, Candidate, i).name, candidate.name) == 0) {
            g_free(candidate.name);
            return;
        }
    }
    candidate.keys = g_new(guint64, reader->examples->count);
    for (guint example = 0; example < reader->examples->count; example++)
        candidate.keys[example] = reader->examples->cards[example].hash;
    g_array_append_val(reader->candidates, candidate);
}

static void add_parents(Reader *reader)
{
    const Path *root = reader->root;
    guint32 parents = 1;
    for (guint hop = 1; hop < root->n_hops; hop++) {
        const guint from = root->hops[hop].links[0].from;
        if (!root->hops[hop].up || !(parents >> from & 1U))
            continue;
        Candidate candidate = {.is_joined = TRUE};
        for (guint i = 0; i < root->hops[hop].n_links; i++) {
            const guint column = root->hops[hop].links[i].from_column;
            add_variable(&candidate, root->hops[from].line->relation->table,
                         path_column(root, from, column),
                         root->literals[from]->args[column].variable);
        }
        add_candidate(reader, candidate);
        parents |= 1U << hop;
        reader->hops |= path_way_to(root, from);
    }
}

static guint variable_at(const Reader *reader, guint position)
{
    const Literal *anchor = reader->root->literals[0];
    return position < anchor->arity ? anchor->args[position].variable
                                    : VARIABLE_LIMIT - 1 - (position - anchor->arity);
}

static void add_own_column(const Reader *reader, Candidate *candidate, const Column *column)
{
    Relation *rows = reader->own_rows;
    int position = task_line_column(reader->root->hops[0].line, column->name);
    if (position < 0)
        rows->columns[position = (int)rows->arity++] = *column;
    add_variable(candidate, rows->table, column, variable_at(reader, (guint)position));
}

/* Rules may test a category, so its values are meant to come again, and name no parent. */
static gboolean names_a_parent(const Task *task, const Column *column)
{
    const TaskLine *line = task_line_at(task, 0);
    const int position = task_line_column(line, column->name);
    if (column_kind(column) == KIND_NONE || !g_utf8_validate(column->name, -1, NULL) ||
        column_kind(column) == KIND_DATE ||
        (position < 0 && naming_occurs(column->name, task->subject.positive)))
        return FALSE;
    if (naming_has_word(column->name, " id email username "))
        return task_target_argument(task, column->name) < 0 || task->target.relation->arity > 1;
    if (position >= 0 && (line->arguments[position].modes & MODE_CONSTANT))
        return FALSE;
    return task_target_argument(task, column->name) >= 0 ? task->target.relation->arity > 1
                                                         : naming_is_id(column->name);
}

static void add_own_columns(const Reader *reader, const Table *table, Omissions *omissions)
{
    for (guint i = 0; i < table->columns->len; i++) {
        const Column *column = table_column_at(table, i);
        if (!names_a_parent(reader->examples->task, column))
            continue;
        if (reader->own_rows->arity == reader->root->literals[0]->arity + EXTRA_LIMIT) {
            omissions_add(omissions, TRUE, "some possible parents",
                          "only %d of the identifiers in %s are tried; --group names another",
                          EXTRA_LIMIT, table->name);
            return;
        }
        Candidate candidate = {0};
        add_own_column(reader, &candidate, column);
        add_candidate(reader, candidate);
    }
}

static gboolean add_named(const Reader *reader, const Table *table, const char *list,
                          GError **error)
{
    g_auto(GStrv) names = g_strsplit(list, ",", 0);
    g_autofree char *qualifier = g_strconcat(table->name, ".", NULL);
    if (names[0] == NULL || g_strv_length(names) > PROPERTY_COLUMN_LIMIT)
        return fail(error, ERROR_INPUT, "--group takes 1 to %d columns", PROPERTY_COLUMN_LIMIT);
    Candidate candidate = {0};
    for (char **name = names; *name != NULL; name++) {
        const gsize skipped =
            g_str_has_prefix(g_strstrip(*name), qualifier) ? strlen(qualifier) : 0;
        const Column *column = table_column(table, *name + skipped, error);
        if (column == NULL || !column_check_usable(column, table->name, error)) {
            g_free(candidate.name);
            g_prefix_error(error, "--group: ");
            return FALSE;
        }
        add_own_column(reader, &candidate, column);
    }
    add_candidate(reader, candidate);
    return TRUE;
}

static gboolean find_candidates(Reader *reader, Db *db, const LineageRequest *request,
                                GError **error)
{
    g_autoptr(Table) table =
        catalog_table(db, reader->own_rows->schema, reader->own_rows->table, error);
    if (table == NULL)
        return FALSE;
    if (request->group != NULL)
        return add_named(reader, table, request->group, error);
    add_parents(reader);
    add_own_columns(reader, table, request->omissions);
    return TRUE;
}

/* A row has the key, the values of each candidate, and the date. */
static gboolean take_row(Row row, void *data, GError **error G_GNUC_UNUSED)
{
    const Reader *reader = data;
    const guint example = table_examples_find(reader->examples, reader->dialect, row);
    const char *const *cell = row.values + reader->examples->keys->arity;
    if (example == G_MAXUINT)
        return TRUE;
    for (guint i = 0; i < reader->candidates->len; i++) {
        Candidate *candidate = &g_array_index(reader->candidates, Candidate, i);
        guint64 hashes[LINK_LIMIT];
        gboolean known = TRUE;
        for (guint j = 0; j < candidate->n_variables; j++, cell++) {
            known &= *cell != NULL;
            hashes[j] = *cell != NULL ? hash_bytes(*cell, strlen(*cell)) : 0;
        }
        candidate->n_orphans += !known;
        if (known)
            candidate->keys[example] = hash_row(0, hashes, candidate->n_variables);
    }
    if (reader->moments != NULL)
        reader->moments[example] = *cell != NULL ? date_moment(*cell) : (double)NAN;
    return TRUE;
}

static void add_value(Sql *list, const Select *select, guint variable)
{
    g_autofree char *read = type_read_key(list->dialect, select_column(select, variable),
                                          select_value(select, variable));
    sql_add(list, ", %s", read);
}

static char *query_for(const Reader *reader)
{
    const SqlContext context = {.dialect = reader->dialect};
    g_autoptr(Select) select = select_new(&context);
    g_autoptr(Body) own = body_new();
    g_ptr_array_add(own, literal_relation(reader->own_rows));
    for (guint i = 0; i < reader->own_rows->arity; i++)
        body_at(own, 0)->args[i] = term_variable(variable_at(reader, i));
    select_join(select, own);
    for (guint hop = 1; hop < reader->root->n_hops; hop++) {
        g_autoptr(Body) parent = body_new();
        g_ptr_array_add(parent, literal_copy(reader->root->literals[hop]));
        if (reader->hops >> hop & 1U)
            select_join_optional(select, parent);
    }
    g_autofree char *keys =
        table_examples_key_list(reader->examples->task, reader->dialect, select);
    g_auto(Sql) list = sql_new(reader->dialect);
    sql_add(&list, "%s", keys);
    for (guint i = 0; i < reader->candidates->len; i++) {
        const Candidate *candidate = &g_array_index(reader->candidates, Candidate, i);
        for (guint j = 0; j < candidate->n_variables; j++)
            add_value(&list, select, candidate->variables[j]);
    }
    if (reader->date >= 0)
        add_value(&list, select, variable_at(reader, (guint)reader->date));
    return select_text(select, list.text->str);
}

static gboolean read_rows(Reader *reader, Db *db, GError **error)
{
    g_autoptr(GPtrArray) portions = table_examples_portions(reader->examples, db->dialect);
    for (guint i = 0; i < portions->len && (reader->candidates->len > 0 || reader->date >= 0);
         i++) {
        reader->own_rows->filter = portions->pdata[i];
        g_autofree char *query = query_for(reader);
        if (!db_stream(db, query, take_row, reader, error))
            return FALSE;
    }
    return TRUE;
}

gboolean lineage_read(Lineage *lineage, Db *db, const Matrix *matrix, const LineageRequest *request,
                      GError **error)
{
    const TableExamples *examples = matrix_examples(matrix);
    *lineage = (Lineage){g_array_new(FALSE, FALSE, sizeof(Grouping)),
                         request->date >= 0 ? g_new0(double, examples->count) : NULL};
    g_array_set_clear_func(lineage->groupings, grouping_clear);
    Relation own_rows = *examples->task->subject.population;
    g_autofree Column *columns = g_new0(Column, own_rows.arity + EXTRA_LIMIT);
    own_rows.columns = memcpy(columns, own_rows.columns, own_rows.arity * sizeof *columns);
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    g_array_set_clear_func(candidates, candidate_clear);
    Reader reader = {examples,
                     matrix_paths(matrix)->pdata[0],
                     db->dialect,
                     &own_rows,
                     0,
                     candidates,
                     request->date,
                     lineage->moments};
    if (!find_candidates(&reader, db, request, error) || !read_rows(&reader, db, error))
        return FALSE;
    for (guint i = 0; i < candidates->len; i++) {
        Candidate *candidate = &g_array_index(candidates, Candidate, i);
        Clusters *clusters = clusters_new(candidate->keys, examples->count);
        const Grouping grouping = {g_steal_pointer(&candidate->name), clusters,
                                   clusters->count - MIN(candidate->n_orphans, clusters->count),
                                   candidate->is_joined};
        g_array_append_val(lineage->groupings, grouping);
    }
    return TRUE;
}

void lineage_clear(Lineage *lineage)
{
    g_clear_pointer(&lineage->groupings, g_array_unref);
    g_clear_pointer(&lineage->moments, g_free);
}
