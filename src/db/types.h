/* How each dialect declares, compares and reads the values of a column.
 * Every function that returns `char *` returns SQL text that the caller frees. */
#pragma once

#include "base/column.h"
#include "db/sql.h"

/* The digits that always fit. */
enum { TYPE_INTEGER_DIGITS = 9, TYPE_BIGINT_DIGITS = 18 };

/* Whether the column holds whole numbers of no more digits than that. */
gboolean type_fits_bigint(const Column *column);

/* The type for CREATE TABLE, with its collation. */
char *type_declare(Dialect dialect, const Column *column);

/* The names and types of columns, separated by commas. */
char *type_declare_all(Dialect dialect, const Column *columns, guint n_columns);

/* The invisible column that type_row_key_beside() declares. */
#define ROW_KEY_NAME "hornview_row_id"

/* What to put after the columns of a new table that has no primary key, for the servers that can
 * insist on one; empty on the others. If a column has the key's name, the key's gets underscores at
 * its end. */
char *type_row_key_beside(Dialect dialect, const Column *columns, guint n_columns);

/* The parenthesised column list of an index, with any prefix lengths that the server needs. */
char *type_index_list(Dialect dialect, const Column *const *columns, guint n_columns);

/* `expression`, converted to the column's collation if it is stored in another. */
char *type_comparable(Dialect dialect, const Column *column, const char *expression);

/* Makes a column of a JSON type one of text, from which formulas can read. */
void type_open_document(Dialect dialect, Column *column);

/* The date that a table's `stored` value stands for. For any column that is read as it is stored,
 * that is `stored` itself. */
char *type_as_date(Dialect dialect, const Column *column, const char *stored);

/* `expression`, cast to the column's type and width. */
char *type_cast(Dialect dialect, const Column *column, const char *expression);

/* A canonical constant, to be compared with or inserted into the column. */
char *type_constant(Dialect dialect, const Column *column, const char *constant);

/* The same, appended. Exact numbers and text are spared a copy. */
void type_add_constant(Sql *sql, const Column *column, const char *constant);

/* A test that holds if `a` and `b` are equal or both NULL. */
char *type_same(Dialect dialect, const char *a, const char *b);

/* The calendar days from one date to another. */
char *type_days_between(Dialect dialect, const char *from, const char *to);

/* One number divided by another, as doubles; NULL if the second is 0. */
char *type_ratio(Dialect dialect, const char *part, const char *whole);

/* A number, rounded to `digits` after the point. */
char *type_round(Dialect dialect, const char *expression, guint digits);

/* What to select so that the client gets a comparable `expression` in full, as text. */
char *type_read(Dialect dialect, const Column *column, const char *expression);

/* The same, but two values read alike just when the server holds them equal. */
char *type_read_key(Dialect dialect, const Column *column, const char *expression);

/* Whether a key differs from every spelling of its value, as a collation's weights do. */
gboolean type_key_is_opaque(Dialect dialect, const Column *column);

/* What to select for the spelling of such a value. DISTINCT keeps every spelling of it. */
char *type_read_spelling(Dialect dialect, const Column *column, const char *expression);

/* The aggregate that gives the least of those spellings in a group. */
char *type_least_spelling(Dialect dialect, const Column *column, const char *expression);

/* The canonical form of what the server returned for type_read_key(), or NULL if `text` is no
 * value of the column's kind. The caller frees it. */
char *type_canonical(Dialect dialect, const Column *column, const char *text);
