/* Which columns hold dates, and what each date says of its row. */
#pragma once

#include "schema/schema.h"

/* Surveys a member, and makes dates of its columns of Unix time and, on a server that has no dates,
 * of ISO text. Those, and dates among which some are none, get mode u among their `reading_modes`.
 * `named` is a column that the user takes for a date, so that its name need not suggest one; else
 * -1. */
gboolean dates_recognise(Schema *schema, guint member, int named, GError **error);

/* The column that says when a row came to be, or -1. A hidden one is the last resort. Where names
 * do not decide, it is the later, by which the row was surely there. The subject's decides which
 * rows teach, so it is the earlier, and neither hidden, nor often missing, nor named like an end.
 */
int dates_dating_column(const Member *member, gboolean is_subject);

/* How many columns that could have been. */
guint dates_count_candidates(const Member *member);

/* The share of the column's surveyed dates that have no time of day. */
double dates_share_of_whole_days(const Member *member, guint column);

gboolean dates_is_named_like_one(const char *name);

/* What a date's name suggests: that it moves whenever its row changes; that it is a birthday; that
 * it is set long before it comes, as a deadline is. */
gboolean dates_is_revision(const char *name);
gboolean dates_is_birth(const char *name);
gboolean dates_is_planned(const char *name);
