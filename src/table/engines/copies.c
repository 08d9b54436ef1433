#include "table/engines/copies.h"

#include <string.h>

#include "base/date.h"

enum {
    PROGRAM_BYTES = 24 * 1024 * 1024, /* the process and its libraries */
    EXAMPLE_BYTES = 512,              /* an example's key, and its row of a usual matrix */
    BUFFERED_CELL_BYTES = 48,         /* in a driver that holds a whole result */
    ROWS_PER_EXAMPLE = 2,             /* a table that has no more is read whole */
};

static void copy_free(void *data)
{
    g_autofree Copy *copy = data;
    for (guint i = 0; i < ARITY_LIMIT; i++)
        g_free(copy->moments[i]);
    g_hash_table_unref(copy->fetched);
    coded_free(copy->rows);
}

void copies_clear(Copies *copies)
{
    g_clear_pointer(&copies->copies, g_ptr_array_unref);
}

/* The column by which a hop's rows are fetched, or -1 if its table is read whole. */
static int entry_of(const Copies *copies, const Path *path, guint hop)
{
    const TableExamples *examples = copies->setup->examples;
    const TaskLine *line = path->hops[hop].line;
    if (!examples->sampled || line->rows <= (guint64)ROWS_PER_EXAMPLE * examples->count)
        return -1;
    return hop > 0 ? (int)path->hops[hop].links[0].column
                   : task_line_column(line, path->task->target.arguments[0].name);
}

Copy *copies_for(const Copies *copies, const Path *path, guint hop)
{
    const int column = entry_of(copies, path, hop);
    for (guint i = 0; i < copies->copies->len; i++) {
        Copy *copy = copies->copies->pdata[i];
        if (copy->line == path->hops[hop].line && copy->column == column)
            return copy;
    }
    return NULL;
}

static gboolean read_rows(Copies *copies, Copy *copy, const char *rest, GError **error)
{
    const TableExamples *examples = copies->setup->examples;
    const Relation *relation = copy->line->relation;
    gboolean spelled[ARITY_LIMIT];
    for (guint i = 0; i < relation->arity; i++)
        spelled[i] = (copy->line->arguments[i].modes &
                      (examples->sampled ? MODE_CONSTANT | MODE_NEW : MODE_CONSTANT)) != 0;
    const Reading reading = {
        .relation = relation, .spelled = spelled, .rest = rest, .budget = &copies->budget};
    g_autoptr(CodedTable) rows =
        codebook_read(examples->book, pool_get(copies->setup->pool, 0), &reading, error);
    if (rows == NULL)
        return FALSE;
    if (copy->rows->n_rows == 0) {
        coded_free(copy->rows);
        copy->rows = g_steal_pointer(&rows);
        return TRUE;
    }
    for (guint row = 0; row < rows->n_rows; row++)
        memcpy(coded_append(copy->rows), coded_row(rows, row), rows->arity * sizeof(Code));
    return TRUE;
}

/* A table that is plainly too large is refused before it is read. */
static gboolean read_whole(Copies *copies, Copy *copy, GError **error)
{
    const gboolean buffered = db_buffers_results(pool_get(copies->setup->pool, 0));
    const guint64 bytes = copy->line->rows * copy->line->relation->arity *
                          (sizeof(Code) + (buffered ? BUFFERED_CELL_BYTES : 0));
    if (!budget_take(&copies->budget, bytes, error))
        return FALSE;
    budget_return(&copies->budget, bytes);
    return read_rows(copies, copy, NULL, error);
}

static int compare_magnitudes(const void *first, const void *second, void *magnitudes)
{
    const double a = ((const double *)magnitudes)[*(const Code *)first];
    const double b = ((const double *)magnitudes)[*(const Code *)second];
    return (a > b) - (a < b);
}

/* Reads the rows that have one of the values in a column of `from`. In order, each query stays in
 * one part of the index. */
static gboolean fetch(Copies *copies, Copy *copy, const CodedTable *from, guint from_column,
                      GError **error)
{
    Codebook *book = copies->setup->examples->book;
    const Dialect dialect = pool_get(copies->setup->pool, 0)->dialect;
    const Column *column = &copy->line->relation->columns[copy->column];
    g_autoptr(GArray) wanted = g_array_new(FALSE, FALSE, sizeof(Code));
    for (guint row = 0; row < from->n_rows; row++) {
        const Code code = coded_row(from, row)[from_column];
        if (code != CODE_NULL && g_hash_table_add(copy->fetched, GUINT_TO_POINTER(code)))
            g_array_append_val(wanted, code);
    }
    g_array_sort_with_data(wanted, compare_magnitudes,
                           (void *)dictionary_magnitudes(codebook_dictionary(book, column)));
    g_autofree char *name = sql_format(dialect, "hv_t.%I", column->name);
    for (guint i = 0; i < wanted->len; i += VALUES_PER_QUERY) {
        g_autofree char *test =
            table_in_list(book, dialect, name, column, &g_array_index(wanted, Code, i),
                          MIN(wanted->len - i, VALUES_PER_QUERY));
        g_autofree char *rest = g_strconcat("WHERE ", test, NULL);
        if (!read_rows(copies, copy, rest, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean read_hop(Copies *copies, const Path *path, guint hop, GError **error)
{
    Copy *copy = copies_for(copies, path, hop);
    if (copy == NULL) {
        copy = g_new(Copy, 1);
        *copy = (Copy){path->hops[hop].line,
                       entry_of(copies, path, hop),
                       g_hash_table_new(NULL, NULL),
                       coded_new(path->hops[hop].line->relation->arity),
                       {NULL}};
        g_ptr_array_add(copies->copies, copy);
        if (copy->column < 0)
            return read_whole(copies, copy, error);
    }
    const Link *link = &path->hops[hop].links[0];
    return copy->column < 0 || fetch(copies, copy,
                                     hop > 0 ? copies_for(copies, path, link->from)->rows
                                             : copies->setup->examples->keys,
                                     link->from_column, error);
}

gboolean copies_read(Copies *copies, const PathSetup *setup, GError **error)
{
    copies->setup = setup;
    copies->budget.limit = setup->max_memory;
    copies->copies = g_ptr_array_new_with_free_func(copy_free);
    if (!budget_take(&copies->budget,
                     PROGRAM_BYTES + (guint64)setup->examples->count * EXAMPLE_BYTES, error))
        return FALSE;
    for (guint i = 0; i < setup->paths->len; i++) {
        const Path *path = setup->paths->pdata[i];
        for (guint hop = 0; hop < path->n_hops; hop++) {
            if (!read_hop(copies, path, hop, error))
                return FALSE;
        }
    }
    return TRUE;
}

const double *copy_moments(const Copies *copies, Copy *copy, guint column)
{
    if (copy->moments[column] != NULL)
        return copy->moments[column];
    const Dictionary *dates =
        codebook_dictionary(copies->setup->examples->book, &copy->line->relation->columns[column]);
    g_autofree double *by_code = g_new0(double, dictionary_size(dates));
    double *moments = copy->moments[column] = g_new0(double, copy->rows->n_rows + 1);
    by_code[CODE_NULL] = NAN;
    for (guint row = 0; row < copy->rows->n_rows; row++) {
        const Code code = coded_row(copy->rows, row)[column];
        g_autofree char *key = by_code[code] == 0 ? dictionary_key(dates, code) : NULL;
        moments[row] = by_code[code] = key != NULL ? date_moment(key) : by_code[code];
    }
    return moments;
}
