/* The obfuscated option file that mysql_config_editor writes, which holds the login paths. */
#pragma once

#include "base/error.h"

/* Where the mysql client looks for it. The caller frees the path. */
char *login_file_path(void);

/* The file as plain text, which the caller frees. Fails in a build without libcrypto. */
char *login_file_decode(const char *path, GError **error);
