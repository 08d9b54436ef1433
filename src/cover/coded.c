#include "cover/coded.h"

#include <string.h>

enum { FIRST_CAPACITY = 64, BUCKETS_PER_ROW = 3 };

CodedTable *coded_new(guint arity)
{
    CodedTable *table = g_new0(CodedTable, 1);
    table->arity = arity;
    return table;
}

void coded_free(CodedTable *table)
{
    if (table != NULL)
        g_free(table->codes);
    g_free(table);
}

Code *coded_append(CodedTable *table)
{
    if (table->n_rows == table->capacity) {
        table->capacity += MAX(table->capacity / 2, FIRST_CAPACITY);
        table->codes = g_renew(Code, table->codes, (gsize)table->capacity * table->arity);
    }
    return table->codes + (gsize)table->n_rows++ * table->arity;
}

Code *coded_append_copy(CodedTable *table, const Code *row)
{
    return memcpy(coded_append(table), row, table->arity * sizeof(Code));
}

static void choose_buckets(CodedIndex *index, const CodedTable *table)
{
    index->n_buckets = index->n_columns > 0 ? table->n_rows + 1 : 1;
    if (index->n_columns != 1 || table->n_rows == 0)
        return;
    Code least = CODE_ABSENT;
    Code most = CODE_NULL;
    for (guint row = 0; row < table->n_rows; row++) {
        const Code code = coded_row(table, row)[index->columns[0]];
        least = MIN(least, code);
        most = MAX(most, code);
    }
    if (most - least < (guint64)BUCKETS_PER_ROW * table->n_rows) {
        index->direct = TRUE;
        index->least = least;
        index->n_buckets = most - least + 1;
    }
}

CodedIndex *coded_index_new(const CodedTable *table, const guint *columns, guint n_columns)
{
    CodedIndex *index = g_new0(CodedIndex, 1);
    index->n_columns = n_columns;
    index->columns = g_memdup2(columns, n_columns * sizeof *columns);
    choose_buckets(index, table);

    /* A counting sort. The bucket past the last stays empty, for keys that have none. */
    index->starts = g_new0(guint32, (gsize)index->n_buckets + 2);
    index->rows = g_new(guint32, table->n_rows);
    for (guint row = 0; row < table->n_rows; row++)
        index->starts[coded_bucket(index, coded_row(table, row), columns)]++;
    for (guint bucket = 0; bucket <= index->n_buckets; bucket++)
        index->starts[bucket + 1] += index->starts[bucket];
    for (guint row = table->n_rows; row-- > 0;)
        index->rows[--index->starts[coded_bucket(index, coded_row(table, row), columns)]] = row;
    return index;
}

CodedIndex *coded_index_whole(const CodedTable *table)
{
    g_autofree guint *columns = g_new0(guint, table->arity);
    for (guint i = 0; i < table->arity; i++)
        columns[i] = i;
    return coded_index_new(table, columns, table->arity);
}

void coded_index_free(CodedIndex *index)
{
    if (index == NULL)
        return;
    g_free(index->columns);
    g_free(index->starts);
    g_free(index->rows);
    g_free(index);
}

guint64 coded_index_bytes(const CodedTable *table)
{
    return (guint64)table->n_rows * (BUCKETS_PER_ROW + 1) * sizeof(guint32);
}

guint coded_find(const CodedTable *table, const CodedIndex *whole, const Code *row)
{
    const guint bucket = coded_bucket(whole, row, whole->columns);
    for (guint32 at = whole->starts[bucket]; at < whole->starts[bucket + 1]; at++) {
        if (memcmp(coded_row(table, whole->rows[at]), row, table->arity * sizeof(Code)) == 0)
            return whole->rows[at];
    }
    return G_MAXUINT;
}
