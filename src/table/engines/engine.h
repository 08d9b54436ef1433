/* Where the rows of paths are joined and summed up: in memory or in the server. Every engine gives
 * the same answers. */
#pragma once

#include <math.h>

#include "db/pool.h"
#include "table/examples.h"
#include "table/measure.h"

typedef struct {
    Pool *pool;
    const TableExamples *examples;
    const GPtrArray *paths;
    guint threads;
    guint64 max_memory;
} PathSetup;

/* How many of a path's rows have a value. */
typedef struct {
    Code code;
    guint64 rows;
} ValueCount;

typedef struct {
    const char *name;
    /* Reads what it needs, in the snapshot in which the examples were read. Sets `state` even if it
     * fails. `setup` outlives that. */
    gboolean (*open)(const PathSetup *setup, void **state, GError **error);
    void (*close)(void *state);
    /* Counts the rows that all examples reach. It may stop once they are more than `limit`. */
    gboolean (*count_rows)(void *state, const Path *path, guint64 limit, guint64 *count,
                           GError **error);
    /* Appends ValueCounts for a FIELD_CATEGORY, in any order. Those of one code add up. */
    gboolean (*count_values)(void *state, const Path *path, const Field *field, GArray *counts,
                             GError **error);
    /* Sets values[m][e] to measure m of example e; it holds the measure of no rows before. Measures
     * with one filter, and among them those with one field, are best side by side. */
    gboolean (*measure)(void *state, const Path *path, const Measure *measures, guint count,
                        double *const *values, GError **error);
} PathEngine;

extern const PathEngine PATH_ENGINE_MEMORY;
extern const PathEngine PATH_ENGINE_SQL;

/* A sum or an average, as a rule sees it, from the sum of so many values. */
static inline double engine_total(Function function, double sum, double n_values)
{
    if (function == FUNCTION_SUM)
        return aggregate_round(sum);
    return n_values > 0 ? aggregate_round(sum / n_values) : (double)NAN;
}
