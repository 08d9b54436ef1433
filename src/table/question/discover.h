/* Writes the task file for a question about a table. */
#pragma once

#include "base/notes.h"
#include "db/db.h"
#include "schema/omissions.h"
#include "table/question/question.h"

/* Returns the text, which the caller frees. It comes from the catalog and a sample of the data.
 * Leaks are also reported through `notes`. */
char *discover_table(Db *db, const TableRequest *request, const Notes *notes, Omissions *omissions,
                     GError **error);
