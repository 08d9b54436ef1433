/* Reads facts, and passes the rules among them on. */
#pragma once

#include "format/data_file.h"

gboolean facts_read(Source *source, Syntax syntax, const DataSink *sink, GError **error);
