/* The ways in which a task's relations can be used as functions, or as tests. */
#pragma once

#include "learn/program/calls.h"

enum { OPERATION_ARITY_LIMIT = 5 };

#define NO_ROW G_MAXUINT
#define MANY_ROWS (G_MAXUINT - 1)

/* A relation, with some columns as inputs. Without outputs it is a test. */
typedef struct {
    const TaskLine *line;
    const CodedTable *rows;
    CodedIndex *index; /* on the inputs */
    guint n_outputs;
    guint outputs[OPERATION_ARITY_LIMIT];
    gboolean recursive; /* its rows are the positive calls */
    /* Its output may only be the head's, and feeds no further step. The modes may say so, or some
     * inputs have several rows: A = ? * B is a division, but for 0 = ? * 0. */
    gboolean last;
} Operation;

typedef struct {
    GArray *list;      /* Operation */
    GPtrArray *tables; /* that they read */
    const char *limit; /* why a relation was left out, or NULL */
} Operations;

/* Reads the task's relations, but for those that are large. */
Operations *operations_new(const RuleSearch *search, const Calls *calls, GError **error);
void operations_free(Operations *operations);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Operations, operations_free)

/* The number of the one row that has these inputs, or NO_ROW, or MANY_ROWS. */
static inline guint operation_find(const Operation *operation, const Code *inputs)
{
    static const guint IN_ORDER[OPERATION_ARITY_LIMIT] = {0, 1, 2, 3, 4};
    const CodedIndex *index = operation->index;
    const guint bucket = coded_bucket(index, inputs, IN_ORDER);
    guint found = NO_ROW;
    for (guint32 at = index->starts[bucket]; at < index->starts[bucket + 1] && found != MANY_ROWS;
         at++) {
        const Code *row = coded_row(operation->rows, index->rows[at]);
        guint same = 0;
        while (same < index->n_columns && row[index->columns[same]] == inputs[same])
            same++;
        if (same == index->n_columns)
            found = found == NO_ROW ? index->rows[at] : MANY_ROWS;
    }
    return found;
}
