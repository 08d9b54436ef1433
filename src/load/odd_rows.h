/* The rows of a CSV file that are no data: units under the header, totals, and notes. */
#pragma once

#include "load/plan.h"

/* Reads the file through. A row of units, and a last row that is labelled as a total and adds up,
 * go into the file's layout, so that they are left out. Warns of those and of the rows that only
 * look alike, and tells of every line that the reader skips or mends. */
gboolean odd_rows_find(DataFile *file, const LoadSettings *settings, const Notes *notes,
                       GError **error);
