/* Which columns hold dates, and what each date says of its row. */
#pragma once

#include "schema/schema.h"

/* Surveys a member, and makes dates of its columns of Unix time and, on a server that has no dates,
 * of ISO text. Those get mode u among their `date_modes`. `named` is a column that the user takes
 * for a date, so that its name need not suggest one; else -1. */
gboolean dates_recognise(Schema *schema, guint member, int named, GError **error);

/* The column that says when a row came to be, or -1. A hidden one is the last resort. With
 * `surely`, it is neither hidden, nor missing in some rows, nor named like the end of something. */
int dates_dating_column(const Member *member, gboolean surely);

/* Whether no surveyed date of the column has a time of day. */
gboolean dates_are_whole_days(const Member *member, guint column);

/* What a date's name suggests: that it moves whenever its row changes; that it is a birthday; that
 * it is set long before it comes, as a deadline is. */
gboolean dates_is_revision(const char *name);
gboolean dates_is_birth(const char *name);
gboolean dates_is_planned(const char *name);
