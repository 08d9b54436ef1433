/* The fuzzer's targets that take a text from the command line, the catalog or a row. */
#pragma once

#include <glib.h>

/* Returns FALSE if `parser` is none of these. */
gboolean phrases_parse(const char *parser, const char *text);
