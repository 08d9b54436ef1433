/* The syntax of MySQL's option files. The two client libraries each pass over keys of the other's,
 * and let a file override the caller's TLS settings, so neither is left to read them. */
#pragma once

#include "base/error.h"

/* Takes one entry. `key` is in lower case, with '-' for '_' and without "loose-". `value` is NULL
 * if the line has no '='. An error is given its file and line by the reader. */
typedef gboolean (*OptionFileFunc)(const char *key, const char *value, void *data, GError **error);

typedef struct {
    const char *const *groups; /* whose entries are taken; ends with NULL */
    OptionFileFunc take;
    void *data;
} OptionFileReader;

/* Reads a file and those that it includes. One that cannot be read is passed over, unless it is
 * `path` itself and `required`. */
gboolean option_file_read(const OptionFileReader *reader, const char *path, gboolean required,
                          GError **error);

/* The same for text in memory, which errors call `name`. */
gboolean option_file_parse(const OptionFileReader *reader, const char *text, const char *name,
                           GError **error);
