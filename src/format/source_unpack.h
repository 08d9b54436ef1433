/* Files that are not plain text: unpacks gzip, and names the formats that hornview cannot read. */
#pragma once

#include <stdio.h>

#include "base/error.h"

/* If the seekable `*file` is gzip, closes it and puts an unpacked temporary copy in its place.
 * Fails if it is a workbook, another archive or a known binary format. Messages call it `path`. */
gboolean source_unpack(FILE **file, const char *path, GError **error);
