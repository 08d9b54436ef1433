/* Tells CSV from facts, and both from text that `load` cannot read. */
#pragma once

#include "format/source.h"

/* Whether the name ends in .csv or .tsv, with or without .gz. */
gboolean file_kind_named_csv(const char *path);

/* Decides from the file's name and its first lines. Fails for JSON, XML and the like. */
gboolean file_kind_find(Source *source, gboolean *is_csv, GError **error);
