/* What a server can do, for the code that must plan around it. Nothing asks which server it talks
 * to: it asks here, or has db/server/ do the job. */
#pragma once

#include "db/sql.h"

gboolean dialect_has(Dialect dialect, Capability capability);
gboolean dialect_has_recursion(Dialect dialect);

/* Whether both are the same product, in whatever version. */
gboolean dialect_same_product(Dialect a, Dialect b);

/* What --dialect calls the kind of server with number `family`; NULL for the one past the last. */
const char *dialect_family_name(guint family);

/* The dialect of a script for `family`: `own` if that belongs to it, or else a common version. */
Dialect dialect_for_family(Dialect own, guint family);

/* The collation that compares text as bytes, interned; NULL where that needs none. */
const char *dialect_byte_collation(Dialect dialect);

/* The type of text without a limit on its length. */
const char *dialect_long_text(Dialect dialect);
