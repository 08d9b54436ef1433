/* The server's count of rules on a table. */
#pragma once

#include "run/tally.h"
#include "run/workspace.h"

/* Tries every rule's condition, as its view has it, on every labelled row in one pass. Sets
 * `tally`. */
gboolean recount_table(const Workspace *workspace, const Theory *ground, Tally *tally,
                       GError **error);
