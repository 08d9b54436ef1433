/* The rows of a sheet that are no data: units under the header, totals, and notes. */
#pragma once

#include "load/plan.h"

/* Reads a sheet into `sink`, except for a row of units and for a last row that is labelled as a
 * total and adds up. Those go into `left_out`. Warns of them, and of the rows that only look alike.
 * A first row that turns out not to be units reaches the sink last. */
gboolean odd_rows_read(const DataFile *file, const LoadSettings *settings, const DataSink *sink,
                       LeftOut *left_out, GError **error);
