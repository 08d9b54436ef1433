/* Tables of dictionary codes, and indexes on them. */
#pragma once

#include "cover/dictionary.h"

/* Row after row of `arity` codes. */
typedef struct {
    guint arity;
    guint n_rows;
    guint capacity;
    Code *codes;
} CodedTable;

CodedTable *coded_new(guint arity);
void coded_free(CodedTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CodedTable, coded_free)

/* Makes room for one more row, and returns it. */
Code *coded_append(CodedTable *table);

/* The same, filled from a row of another table. */
Code *coded_append_copy(CodedTable *table, const Code *row);

static inline const Code *coded_row(const CodedTable *table, guint row)
{
    return table->codes + (gsize)row * table->arity;
}

/* Whether the row has every code of `key` other than CODE_ABSENT. */
static inline gboolean coded_matches(const Code *row, const Code *key, guint arity)
{
    guint column = 0;
    while (column < arity && (key[column] == CODE_ABSENT || key[column] == row[column]))
        column++;
    return column == arity;
}

static inline guint64 coded_bytes(const CodedTable *table)
{
    return (guint64)table->n_rows * table->arity * sizeof(Code);
}

/* Sorts row numbers into buckets by the codes in some columns. A bucket may hold rows with other
 * codes too, so a reader checks each row. */
typedef struct {
    guint n_columns;
    guint *columns;
    gboolean direct; /* one column of dense codes: the bucket is the code less `least` */
    Code least;
    guint n_buckets;
    guint32 *starts; /* by bucket, and one more: where its rows start */
    guint32 *rows;
} CodedIndex;

CodedIndex *coded_index_new(const CodedTable *table, const guint *columns, guint n_columns);
/* An index on all the columns, in order. */
CodedIndex *coded_index_whole(const CodedTable *table);
void coded_index_free(CodedIndex *index);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CodedIndex, coded_index_free)

/* The most that an index on `table` can take. */
guint64 coded_index_bytes(const CodedTable *table);

/* The first row equal to `row`, by an index from coded_index_whole(), or G_MAXUINT. */
guint coded_find(const CodedTable *table, const CodedIndex *whole, const Code *row);

static inline guint32 coded_mix(guint32 hash, Code code)
{
    const guint64 product = (hash + G_GUINT64_CONSTANT(1) + ((guint64)code << 20)) *
                            G_GUINT64_CONSTANT(0x9E3779B97F4A7C15);
    return (guint32)(product >> 32);
}

/* The bucket of the key whose n-th code is values[places[n]], or n_buckets if it has none. */
static inline guint coded_bucket(const CodedIndex *index, const Code *values, const guint *places)
{
    if (index->direct)
        return MIN(values[places[0]] - index->least, index->n_buckets);
    guint32 hash = 0;
    for (guint i = 0; i < index->n_columns; i++)
        hash = coded_mix(hash, values[places[i]]);
    return (guint)((guint64)hash * index->n_buckets >> 32);
}
