/* The labelled rows of the table that are learned from, and the SQL that picks them out. They are
 * in a random order that depends only on the seed and their keys. */
#pragma once

#include "base/bitset.h"
#include "cover/codebook.h"
#include "fit/folds.h"
#include "logic/task.h"
#include "sqlgen/select.h"

typedef struct {
    const Task *task;
    Codebook *book;
    guint count;
    CodedTable *keys;
    CodedIndex *index;
    FoldCard *cards;  /* by example */
    guint n_classes;  /* without --class: the positives, then the negatives */
    Bitset **members; /* by class */
    double *weights;  /* by class: how many rows an example stands for */
    double *amounts;  /* by example, with --value; else NULL */
    gboolean sampled;
} TableExamples;

void table_examples_free(TableExamples *examples);

/* SQL for one column of the key: a variable of `select` or, if that is NULL, the column by its
 * name. The caller frees it. */
char *table_examples_key(const Task *task, Dialect dialect, const Select *select, guint position);

/* What to select, so that table_examples_find() can read the key. The caller frees it. */
char *table_examples_key_list(const Task *task, Dialect dialect, const Select *select);

/* The example whose key a row starts with, or G_MAXUINT. Safe in any thread. */
guint table_examples_find(const TableExamples *examples, Dialect dialect, Row row);

/* A condition on the table's own columns that holds for the examples from `first` up to `end`, and
 * perhaps for other rows. The caller frees it. */
char *table_examples_condition(const TableExamples *examples, Dialect dialect, guint first,
                               guint end);

/* Such conditions, of which each example meets exactly one. */
GPtrArray *table_examples_portions(const TableExamples *examples, Dialect dialect);

/* Sets values[e] to 1 for each example e that meets `part`, in which `anchor` is the example's row.
 */
gboolean table_examples_mark(const TableExamples *examples, Db *db, const Literal *anchor,
                             const Body *part, double *values, GError **error);

/* "`name` IN (...)", for some codes of the column. The caller frees it. */
char *table_in_list(Codebook *book, Dialect dialect, const char *name, const Column *column,
                    const Code *codes, guint count);

enum { VALUES_PER_QUERY = 10000 };
