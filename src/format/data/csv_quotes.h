/* Finds the fields in a line of CSV, and mends the quoting that libcsv would refuse. */
#pragma once

#include <glib.h>

typedef struct {
    const char *start; /* past any spaces */
    const char *end;   /* at the delimiter, or at the end of the line */
    gboolean quoted;   /* its quotes enclose the value, and are no part of it */
    gboolean open;     /* the closing quote is not on this line */
} CsvField;

/* The field at `text`. With `open`, it continues a quoted field of the line before. */
CsvField csv_quotes_field(const char *text, char delimiter, gboolean open);

/* Puts quotes round each field that has a quote in its text, such as 24" monitor. `open` says
 * whether the line starts inside a quoted field, and is set to whether it ends inside one. Returns
 * whether the line changed. */
gboolean csv_quotes_mend_stray(GString *line, char delimiter, gboolean *open);

/* Replaces typographic quotes round whole fields by plain ones. Returns whether there were any. */
gboolean csv_quotes_mend_typographic(GString *line, char delimiter);
