/* A theory as a script for a server's own client. */
#pragma once

#include "db/sql.h"
#include "logic/clause.h"

/* The statements that make the theory's view, its helpers' and `rule_views`, in the current schema.
 * A recursion goes into a table if `as_table` is set, or if no view can express it. The caller
 * frees the result. */
char *export_script(Dialect dialect, const Theory *ground, const GPtrArray *rule_views,
                    gboolean as_table);

/* The statements for one more view, to follow such a script. The caller frees them. */
char *export_view(Dialect dialect, const char *name, const char *rows);
