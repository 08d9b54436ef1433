/* Writes the files that a user names. */
#pragma once

#include <glib.h>

/* Fails if `path` cannot be written. With `text`, it also fails if the file holds anything else. */
gboolean output_check(const char *path, const char *text, GError **error);

/* Replaces the file in one step. */
gboolean output_write(const char *path, const char *text, GError **error);
