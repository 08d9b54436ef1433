#include "format/data/data_file.h"

#include <string.h>

#include "format/data/csv_file.h"
#include "format/data/csv_layout.h"
#include "format/data/facts.h"

/* Facts start with a comment, a directive, or a name and a bracket. */
static gboolean looks_like_csv(Source *source, gboolean *is_csv, GError **error)
{
    const char *path = source_place(source).file;
    *is_csv = g_regex_match_simple("\\.[ct]sv$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0);
    if (*is_csv || g_regex_match_simple("\\.(pl|pro|facts|rules|[bfn])$", path,
                                        G_REGEX_CASELESS | G_REGEX_RAW, 0))
        return TRUE;
    enum { SNIFFED_LINES = 5 };
    for (guint n_lines = 0; n_lines < SNIFFED_LINES && !*is_csv;) {
        GString *line = NULL;
        if (!source_next(source, &line, error))
            return FALSE;
        if (line == NULL ||
            g_regex_match_simple("^\\s*(%|/\\*|:-|('[^']*'|[^\\s,;\"(]+) *\\()", line->str, 0, 0))
            break;
        const char first = *g_strchug(line->str);
        n_lines += first != '\0' && first != '#';
        *is_csv = first != '#' && strpbrk(line->str, ",;\t|") != NULL;
    }
    return TRUE;
}

DataFile *data_file_open(const char *path, const char *encoding, gboolean has_header,
                         const Notes *notes, GError **error)
{
    g_autoptr(DataFile) file = g_new0(DataFile, 1);
    file->source = source_open(path, encoding, notes, error);
    if (file->source == NULL || !looks_like_csv(file->source, &file->is_csv, error))
        return NULL;
    const gboolean ok = file->is_csv
                            ? csv_layout_find(file->source, has_header, &file->layout, error)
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
    if (file->read != NULL)
        return file->read(file->read_data, sink, error);
    return file->is_csv ? csv_file_read(file->source, file->layout, sink, error)
                        : facts_read(file, sink, error);
}
