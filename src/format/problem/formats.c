#include "format/problem/formats.h"

#include "format/data/formats.h"

enum { SNIFFED_BYTES = 64 * 1024 };

#define ADDRESS_OF(format) &(format),
static const ProblemFormat *const FORMATS[] = {PROBLEM_FORMATS(ADDRESS_OF)};

/* A file that cannot be read has no start. Whoever reads it next reports that. */
static GString *read_start(const char *path, const char *encoding)
{
    GString *start = g_string_new(NULL);
    g_autoptr(Source) source = source_open(path, encoding, NULL, NULL);
    GString *line = NULL;
    while (source != NULL && start->len < SNIFFED_BYTES && source_next(source, &line, NULL) &&
           line != NULL) {
        source_make_plain(line);
        g_string_append_printf(start, "%s\n", line->str);
    }
    return start;
}

const ProblemFormat *problem_format_for(const char *path, const char *encoding,
                                        gboolean looks_inside)
{
    if (g_str_equal(path, "-") || data_format_claims(path) ||
        !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return NULL;
    g_autoptr(GString) start = looks_inside ? read_start(path, encoding) : g_string_new(NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(FORMATS); i++) {
        if (FORMATS[i]->is_entry(path, start->str))
            return FORMATS[i];
    }
    return NULL;
}

gboolean problem_format_advise(GError **error)
{
    g_autoptr(GString) entries = g_string_new(FORMATS[0]->entry);
    for (gsize i = 1; i < G_N_ELEMENTS(FORMATS); i++)
        g_string_append_printf(entries, ", %s%s", i + 1 == G_N_ELEMENTS(FORMATS) ? "or " : "",
                               FORMATS[i]->entry);
    return error_advise(error, "that is %s", entries->str);
}
