/* Finds out how a CSV file is laid out, and what in it is no row. */
#pragma once

#include "format/source.h"

typedef struct {
    char delimiter;
    guint title_lines;     /* above the header */
    gboolean doubts_title; /* the last of those might be the header */
    guint n_fields;        /* 0 leaves that to the first row */
} CsvLayout;

/* From its first lines: the one of tab, semicolon, comma and bar that splits them most evenly, any
 * title above the header, and columns that only a delimiter at the end of each line makes. */
gboolean csv_layout_find(Source *source, gboolean has_header, CsvLayout *layout, GError **error);

/* Whether a line starts with '#', and is not shaped like a row of `arity` fields. */
gboolean csv_layout_is_comment(CsvLayout layout, const char *line, guint arity);
