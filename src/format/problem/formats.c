#include "format/problem/formats.h"

enum { SNIFFED_BYTES = 64 * 1024 };

#define BLANK_OR_COMMENT_LINES "\\A(\\h*((%|//).*)?\\n)*+\\h*"
#define FOIL_TYPE "\\A\\s*[*#]?[^\\s:(]+\\h*:(?!-)"
#define BARE_MODE "[\\w-]+\\((?=[^)]*\\+)(\\h*[-+#][a-zA-Z][\\w-]*\\h*[,)])++\\h*\\.?\\h*$"

/* The first whose two patterns match is taken, if it has the file beside it that it needs. */
static const struct {
    const char *path;
    const char *text;
    ProblemReader read;
    const char *beside;
} FORMATS[] = {
    {"\\.b$", "", aleph_read, NULL},
    {"\\.(?i)d$", FOIL_TYPE, foil_read, NULL},
    {"", FOIL_TYPE "[^(]*\\.\\s+^\\*?[^\\s(]++\\([^)\\n]*\\)[-#/\\h]*$", foil_read, NULL},
    {"",
     "^\\h*:-\\h*(begin_bg|begin_in_pos|mode[hb]\\(|mode\\(\\h*(\\d+|\\*)\\h*,|determination\\()",
     aleph_read_single_file, NULL},
    {"", "^\\h*head_pred\\([^,]+,\\h*\\d+\\h*\\)", popper_read, "exs.pl"},
    {"(^|/)bias\\.pl$", "\\b(head|body)_pred\\(", popper_read, NULL},
    {"", "^\\h*(mode:\\h*[\\w-]+\\(|import:\\h*\"|setParam:\\h*\\w+\\h*=)", boostsrl_read, NULL},
    {"", BLANK_OR_COMMENT_LINES BARE_MODE, boostsrl_read, NULL},
};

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

static gboolean is_beside(const char *path, const char *name)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *other = g_build_filename(folder, name, NULL);
    return g_file_test(other, G_FILE_TEST_EXISTS);
}

ProblemReader problem_reader_for(const char *path, const char *encoding)
{
    if (g_regex_match_simple("^-$|\\.[ct]sv$", path, G_REGEX_RAW | G_REGEX_CASELESS, 0) ||
        !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return NULL;
    g_autoptr(GString) start = read_start(path, encoding);
    for (gsize i = 0; i < G_N_ELEMENTS(FORMATS); i++) {
        if (g_regex_match_simple(FORMATS[i].path, path, G_REGEX_RAW, 0) &&
            g_regex_match_simple(FORMATS[i].text, start->str, G_REGEX_MULTILINE, 0) &&
            (FORMATS[i].beside == NULL || is_beside(path, FORMATS[i].beside)))
            return FORMATS[i].read;
    }
    return NULL;
}
