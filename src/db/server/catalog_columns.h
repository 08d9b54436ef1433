/* Maps the column types of a server's catalog to ours, for the files of the servers. */
#pragma once

#include "base/column.h"
#include "db/query.h"

/* The cells that a query on the catalog returns for a column. More may follow. */
enum {
    CELL_NAME,
    CELL_TYPE,
    CELL_NULLABLE,
    CELL_WIDTH,
    CELL_SCALE,
    CELL_COLLATION,
    N_COLUMN_CELLS
};

/* An integer's width is the number of digits that always fit, as type_declare() counts them. */
typedef struct {
    const char *names; /* each between spaces; NULL in the last rule, which takes all others */
    ColumnType type;
    guint width; /* 0 takes the catalog's */
} TypeRule;

/* The column in one row of such a query, by the first rule that names its type. */
Column catalog_column(const GPtrArray *rows, guint row, const TypeRule *rules);
