/* Draws the tables that a theory joins, as SVG. */
#pragma once

#include <glib.h>
#include <jansson.h>

/* `joins` is an array of {"from", "from_column", "to", "to_column"}. Tables stand in columns, by
 * how many joins lead to them from `root`. */
void diagram_add(GString *out, const char *root, const json_t *joins);
