/* Reads the examples: all labelled rows, or a sample that keeps the rare classes or, with --value,
 * takes all rows alike. */
#pragma once

#include "table/examples.h"

/* Keeps at most `limit`. Rows with a NULL in their key are left out, with a warning. */
TableExamples *sampling_read(Db *db, const Task *task, guint limit, guint64 seed,
                             const Notes *notes, GError **error);
