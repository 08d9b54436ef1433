/* Writes CSV through libcsv. */
#pragma once

#include <glib.h>

/* Appends a row. Text that a spreadsheet would take for a formula gets an apostrophe before it. */
void csv_file_add_row(GString *out, const char *const *cells);
