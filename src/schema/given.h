/* The joins that the user gives with --join, as CHILD.COLUMNS=PARENT.COLUMNS. */
#pragma once

#include "schema/schema.h"

/* Finds the tables and columns that `text` names. Columns that cannot be compared are an error. */
gboolean given_read(const Schema *schema, const char *text, Property *join, GError **error);

/* Adds such a join to the schema, and tells its notes if the data speaks against it. One that is
 * written from the key to the column that refers to it is turned round. */
gboolean given_add(Schema *schema, const Property *given, GError **error);

/* Whether the join came from given_read(). */
gboolean given_is(const Property *join);

/* One side of a join, as --join spells it. The caller frees it. */
char *given_spell(const Schema *schema, const ColumnList *list);
