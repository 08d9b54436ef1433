/* Reads CSV through libcsv. */
#pragma once

#include "format/data_file.h"

/* The one of comma, semicolon, tab and bar that splits the first lines most evenly. */
gboolean csv_file_delimiter(Source *source, char *delimiter, GError **error);

/* Every row must have as many fields as the first. An empty field is a missing value, and a row
 * with nothing in it is skipped. */
gboolean csv_file_read(Source *source, char delimiter, const DataSink *sink, GError **error);

/* Appends one row. Text that a spreadsheet would take for a formula gets an apostrophe before it.
 */
void csv_file_add_row(GString *out, const char *const *cells);
