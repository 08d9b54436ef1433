/* SQL for one relation by itself: where its rows are, and which columns it reads. */
#pragma once

#include "db/sql.h"
#include "logic/clause.h"

/* The table, view or subquery that holds a relation's rows. The caller frees it. */
char *relation_sql_source(Dialect dialect, const Relation *relation);

/* A relation's column names, separated by commas, each after `alias` if one is given. The caller
 * frees it. */
char *relation_sql_columns(Dialect dialect, const char *alias, const Relation *relation);

/* The same for the stored columns that its arguments are read from, each once. */
char *relation_sql_stored_columns(Dialect dialect, const Relation *relation);

/* Those again, each converted as it will be compared, under its own name. */
char *relation_sql_comparable_columns(Dialect dialect, const char *alias, const Relation *relation);
