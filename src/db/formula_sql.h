/* The SQL that reads a column of a row, be it stored or derived. */
#pragma once

#include "base/column.h"
#include "db/sql.h"

/* The comparable value of `column` in the row called `alias`, which may be NULL. Whatever the row
 * holds, the server raises no error: what cannot be read is NULL. The caller frees it. */
char *formula_sql(Dialect dialect, const Column *column, const char *alias);
