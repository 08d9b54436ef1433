/* Rows written out as a query, for where no temporary table can hold them. */
#pragma once

#include "base/column.h"
#include "db/sql.h"

typedef struct {
    const Column *columns;
    guint n_columns;
    Sql sql;
    guint n_rows;
} InlineRows;

/* `columns` must outlive it. */
InlineRows inline_rows_new(Dialect dialect, const Column *columns, guint n_columns);
void inline_rows_clear(InlineRows *rows);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(InlineRows, inline_rows_clear)

/* Adds a row of canonical constants. */
void inline_rows_add(InlineRows *rows, const char *const *values);

/* A SELECT of the rows, with the columns' names and types. The caller frees it. */
char *inline_rows_query(const InlineRows *rows);
