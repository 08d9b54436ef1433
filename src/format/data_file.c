#include "format/data_file.h"

#include <string.h>

#include "format/csv_file.h"
#include "format/facts.h"

/* Facts start with a comment, a directive, or a name and a bracket. */
static gboolean looks_like_csv(Source *source, gboolean *is_csv, GError **error)
{
    const char *path = source_place(source).file;
    *is_csv = g_regex_match_simple("\\.[ct]sv$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0);
    if (*is_csv || g_regex_match_simple("\\.(pl|pro|facts|rules|[bfn])$", path,
                                        G_REGEX_CASELESS | G_REGEX_RAW, 0))
        return TRUE;
    GString *line = NULL;
    do {
        if (!source_next(source, &line, error))
            return FALSE;
    } while (line != NULL && *g_strchug(line->str) == '\0');
    *is_csv =
        line != NULL &&
        !g_regex_match_simple("^(%|#|/\\*|:-|('[^']*'|[^\\s,;\"(]+) *\\()", line->str, 0, 0) &&
        strpbrk(line->str, ",;\t|") != NULL;
    return TRUE;
}

DataFile *data_file_open(const char *path, const char *encoding, const Notes *notes, GError **error)
{
    g_autoptr(DataFile) file = g_new0(DataFile, 1);
    file->source = source_open(path, encoding, notes, error);
    if (file->source == NULL || !looks_like_csv(file->source, &file->is_csv, error))
        return NULL;
    const gboolean ok = file->is_csv ? csv_file_delimiter(file->source, &file->delimiter, error)
                                     : statement_syntax(file->source, &file->syntax, error);
    return ok ? g_steal_pointer(&file) : NULL;
}

void data_file_close(DataFile *file)
{
    if (file != NULL)
        source_close(file->source);
    g_free(file);
}

gboolean data_file_read(const DataFile *file, const DataSink *sink, GError **error)
{
    return file->is_csv ? csv_file_read(file->source, file->delimiter, sink, error)
                        : facts_read(file, sink, error);
}
