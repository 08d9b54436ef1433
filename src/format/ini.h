/* Reads the ini file through iniparser, with line numbers and without its silent cuts. */
#pragma once

#include "format/source.h"

/* `key` is in lower case, with '-' for '_'. Sections only group the keys, and are not passed on. */
typedef gboolean (*IniFunc)(const char *key, const char *value, Place place, void *data,
                            GError **error);

gboolean ini_read(Source *source, IniFunc take, void *data, GError **error);
