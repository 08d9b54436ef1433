/* Where the examples come from: the parents that they share, and when each came to be. */
#pragma once

#include "fit/clusters.h"
#include "table/matrix.h"

/* The examples by one parent. Those that have none are each alone. */
typedef struct {
    char *name; /* the columns, as in "invoice.customer_id" */
    Clusters *clusters;
    guint n_parents;
    gboolean is_joined; /* the parents are rows of a table */
} Grouping;

typedef struct {
    GArray *groupings; /* Grouping */
    double *moments; /* by example, as date_moment() gives them; NULL unless they were asked for */
} Lineage;

typedef struct {
    /* The table's columns to group by, separated by commas. NULL takes every parent that a join
     * leads to, and every column that is named like an identifier or is part of the key. */
    const char *group;
    int date; /* the argument of the task's first line that has the moments, or -1 */
    Omissions *omissions;
} LineageRequest;

gboolean lineage_read(Lineage *lineage, Db *db, const Matrix *matrix, const LineageRequest *request,
                      GError **error);
void lineage_clear(Lineage *lineage);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Lineage, lineage_clear)
