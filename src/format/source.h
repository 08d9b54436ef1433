/* The one place that reads text files: any encoding and line ending in, UTF-8 lines out. */
#pragma once

#include "base/error.h"
#include "base/notes.h"

enum {
    SOURCE_LINE_LIMIT = 1024 * 1024,
    SOURCE_SNIFF_LIMIT = 4 * SOURCE_LINE_LIMIT, /* bytes that are kept to guess a file's layout */
};

typedef struct Source Source;

/* Opens `path`, or standard input for "-", and unpacks it if it is gzip. With NULL for `encoding`,
 * a byte-order mark or the pattern of UTF-16 decides; else the text is UTF-8, or failing that
 * Windows-1252, with a warning.
 */
Source *source_open(const char *path, const char *encoding, const Notes *notes, GError **error);
/* Reads UTF-8 `text`, which must outlive the source. Messages call it `name`. */
Source *source_from_text(const char *name, const char *text);
void source_close(Source *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Source, source_close)

/* Sets `line` to the next line without its ending, or to NULL at the end of the file. The caller
 * may change the line, which lasts until the next call. */
gboolean source_next(Source *source, GString **line, GError **error);

/* How the line that was read last ended: "\n", "\r\n", "\r", or "" at the end of the file. */
const char *source_line_ending(const Source *source);

/* Goes back to the first line. This works on pipes too. */
void source_rewind(Source *source);

/* The place of the line that was read last. */
Place source_place(const Source *source);

/* Replaces the typographic dashes and quotes and the no-break spaces of pasted text by plain
 * ones, except between plain quotes. */
void source_make_plain(GString *line);
