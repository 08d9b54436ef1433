/* Reads CSV through libcsv. */
#pragma once

#include "format/data/data_file.h"

/* Every row must have as many fields as the first. An empty field is a missing value, and a row
 * with nothing in it is skipped. */
gboolean csv_file_read(Source *source, CsvLayout layout, const DataSink *sink, GError **error);

/* Appends one row. Text that a spreadsheet would take for a formula gets an apostrophe before it.
 */
void csv_file_add_row(GString *out, const char *const *cells);
