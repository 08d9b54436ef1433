/* Reads facts, and passes the rules among them on. */
#pragma once

#include "format/data/data_file.h"

gboolean facts_read(const DataFile *file, const DataSink *sink, GError **error);

/* Whether a directive of this name is one that Prolog needs and a database does not. */
gboolean facts_is_declaration(const char *name);

/* Fails if one of a Prolog fact's Words is a variable. */
gboolean facts_check_ground(const GArray *words, GError **error);
