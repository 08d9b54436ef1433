/* The attribute matrix: every attribute that has been asked for, computed once. It never sees a
 * label, so all folds and classes share it. */
#pragma once

#include "schema/omissions.h"
#include "table/attributes/kinds.h"
#include "table/engines/engine.h"

typedef struct Matrix Matrix;

typedef struct {
    const PathEngine *engine;
    Pool *pool;
    const Task *task;
    guint max_examples;
    guint threads;
    guint64 max_memory;
    guint64 seed;
    const Notes *notes;
    Omissions *omissions;
} MatrixSetup;

/* Reads the examples, and whatever the engine keeps, in one snapshot. */
Matrix *matrix_open(const MatrixSetup *setup, GError **error);
void matrix_close(Matrix *matrix);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Matrix, matrix_close)

const TableExamples *matrix_examples(const Matrix *matrix);
const GPtrArray *matrix_paths(const Matrix *matrix);

/* How many have been computed so far. */
guint matrix_count_attributes(const Matrix *matrix);

/* Finds a path's categories, and sets `n_rows` to the rows that all examples reach. That is 0 for a
 * path that is not to be followed. */
gboolean matrix_open_path(Matrix *matrix, const Path *path, guint64 *n_rows, GError **error);

/* That number, for a path that has been opened. */
guint64 matrix_path_rows(const Matrix *matrix, const Path *path);

/* Computes those of the proposed Attributes that are new, and adds the Feature of each that tells
 * some examples apart to `features`. Past the deadline it leaves the rest out. */
gboolean matrix_compute(Matrix *matrix, const GArray *proposed, gint64 deadline,
                        GPtrArray *features, GError **error);

/* Sets `rule` to the conditions of a clause that starts with the anchor. */
gboolean matrix_add_given(Matrix *matrix, const Clause *clause, Conjunction *rule, GError **error);

/* The condition that at least `needed` of the choices hold. */
Condition matrix_add_quorum(Matrix *matrix, const Conjunction *choices, guint needed);
