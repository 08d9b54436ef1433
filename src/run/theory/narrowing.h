/* How each condition of a rule on a table narrows the rows, as the server counts them now. */
#pragma once

#include "run/theory/published.h"

/* Gives each rule of the result its "narrowing": the "rows" and "positives", and with --value the
 * "mean", of all labelled rows, then of those that meet its first condition, its first two, and so
 * on. It takes one pass over the table. */
gboolean narrowing_count(const Published *published, GError **error);
