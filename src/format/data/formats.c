#include "format/data/formats.h"

enum { SNIFFED_LINES = 20 };

#define ADDRESS_OF(format) &(format),
static const DataFormat *const FORMATS[] = {DATA_FORMATS(ADDRESS_OF)};

/* The format whose extension the file has, with or without .gz after it, or NULL. */
static const DataFormat *named_format(const char *path)
{
    for (gsize i = 0; i < G_N_ELEMENTS(FORMATS); i++) {
        if (FORMATS[i]->extensions == NULL)
            continue;
        g_autofree char *pattern = g_strdup_printf("\\.(%s)(\\.gz)?$", FORMATS[i]->extensions);
        if (g_regex_match_simple(pattern, path, G_REGEX_CASELESS | G_REGEX_RAW, 0))
            return FORMATS[i];
    }
    return NULL;
}

gboolean data_format_claims(const char *path)
{
    const DataFormat *named = named_format(path);
    return named != NULL && named->holds != NULL;
}

/* The first lines that are not blank, without spaces at their start. */
static gboolean read_start(Source *source, GString *start, GError **error)
{
    for (guint n_lines = 0, n_read = 0; n_lines < SNIFFED_LINES && start->len < SOURCE_SNIFF_LIMIT;
         n_read++) {
        GString *line = NULL;
        if (!source_next(source, &line, error))
            return FALSE;
        if (line == NULL)
            break;
        const char first = *g_strchug(line->str);
        const gboolean is_comment = first == '#' || first == '%';
        n_lines += first != '\0' && !is_comment;
        if (first != '\0' && (!is_comment || n_read < SNIFFED_LINES))
            g_string_append_printf(start, "%s\n", line->str);
    }
    return TRUE;
}

static const DataFormat *find_format(const char *start, const DataFormat *named)
{
    const gsize last = G_N_ELEMENTS(FORMATS) - 1;
    for (gsize i = 0; i < last; i++) {
        if (FORMATS[i]->holds(start, FORMATS[i] == named))
            return FORMATS[i];
    }
    return FORMATS[last];
}

DataFile *data_format_open(const char *path, const char *encoding, Toggle header,
                           const Notes *notes, GError **error)
{
    g_autoptr(DataFile) file = g_new0(DataFile, 1);
    g_autoptr(GString) start = g_string_new(NULL);
    const DataFormat *named = named_format(path);
    const gboolean name_decides = named != NULL && named->holds == NULL;
    file->source = source_open(path, encoding, notes, error);
    if (file->source == NULL || (!name_decides && !read_start(file->source, start, error)))
        return NULL;
    const DataFormat *format = name_decides ? named : find_format(start->str, named);
    if (!format->open(file, &(DataOpening){start->str, header, notes}, error))
        return NULL;
    if (named != NULL && named != format)
        note(notes, NOTE_WARNING, "%s: is named like %s, but holds %s", path, named->name,
             format->name);
    return g_steal_pointer(&file);
}
