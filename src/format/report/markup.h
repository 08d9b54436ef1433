/* Builds HTML and SVG. This is the one place that escapes them. */
#pragma once

#include <glib.h>

/* Appends as printf() would, with every argument escaped, so that data stays text. */
void markup_add(GString *out, const char *format, ...) G_GNUC_PRINTF(2, 3);
