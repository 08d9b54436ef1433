/* Splits the lines of a task file into their dash-separated fields. */
#pragma once

#include "format/source.h"
#include "logic/task.h"

/* One of the dash-separated fields of a line: `name`, or `name(modes:type)`. */
typedef struct {
    Argument argument;
    const char *type_name;
    gboolean quoted;
} Field;

typedef struct {
    Source *source;
    GString *text; /* all that has been read */
    GString *line;
    const char *at;
    GArray *fields; /* those of the current line */
    gboolean plus;  /* the current line ends in '+' */
} FieldReader;

static inline Field *field_at(const FieldReader *reader, guint position)
{
    return &g_array_index(reader->fields, Field, position);
}

/* Reads the next line that says something. At the end of the file, reader->line is NULL. */
gboolean task_fields_next(FieldReader *reader, GError **error);
