/* Reads CSV through libcsv. */
#pragma once

#include "format/data/data_file.h"

/* How often something was met in a file, and where first. */
typedef struct {
    guint64 count;
    guint first_line;
} Occurrences;

void occurrences_add(Occurrences *occurrences, guint line);

/* Says `what` of the first, with the count of the others. Says nothing if there is none. */
void occurrences_note(Occurrences occurrences, const Notes *notes, NoteLevel level,
                      const char *path, const char *what);

/* What the reader skipped, mended or doubts. */
typedef struct {
    Occurrences comments;
    Occurrences empty_rows; /* between two rows that are not */
    Occurrences stray_quotes;
    Occurrences typographic_quotes;
    Occurrences swallowed_rows; /* each line of a row with a line break would do as a row itself */
} CsvRemarks;

/* Every row must have as many fields as the first. An empty field is a missing value, and a row
 * with nothing in it is skipped. `remarks` is added to. */
gboolean csv_file_read(Source *source, CsvLayout layout, const DataSink *sink, CsvRemarks *remarks,
                       GError **error);

/* Appends one row. Text that a spreadsheet would take for a formula gets an apostrophe before it.
 */
void csv_file_add_row(GString *out, const char *const *cells);
