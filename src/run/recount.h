/* The server's own count of a theory, with the very SQL that goes into its views. */
#pragma once

#include "run/tally.h"
#include "run/workspace.h"

/* Replaces the counts in `tally`, and warns if they differ. Every head variable of `ground` is
 * bound in its body. */
gboolean recount(const Workspace *workspace, const Theory *ground, Tally *tally, GError **error);
