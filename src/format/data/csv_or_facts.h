/* Tells CSV from facts. */
#pragma once

#include <glib.h>

/* Judges the first lines of a file. One that is named as CSV is CSV unless it is plainly facts. */
gboolean csv_or_facts_is_csv(const char *start, gboolean named_csv);
