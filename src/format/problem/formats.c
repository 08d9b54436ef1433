#include "format/problem/formats.h"

enum { SNIFFED_BYTES = 64 * 1024 };

#define BLANK_OR_COMMENT_LINES "\\A(\\h*((%|//).*)?\\n)*+\\h*"
#define FOIL_TYPE "\\A\\s*[*#]?[^\\s:(]+\\h*:(?!-)"
#define BARE_MODE "[\\w-]+\\((?=[^)]*\\+)(\\h*[-+#][a-zA-Z][\\w-]*\\h*[,)])++\\h*\\.?\\h*$"

/* The first whose two patterns match is taken. */
static const struct {
    const char *path;
    const char *text;
    ProblemReader read;
} FORMATS[] = {
    {"\\.b$", "", aleph_read},
    {"\\.(?i)d$", FOIL_TYPE, foil_read},
    {"", FOIL_TYPE "[^(]*\\.\\s+^\\*?[^\\s(]++\\([^)\\n]*\\)[-#/\\h]*$", foil_read},
    {"", "^\\h*:-\\h*(begin_bg|begin_in_pos|mode[hb]?\\([^,]+,|determination\\()",
     aleph_read_single_file},
    {"", "^\\h*head_pred\\([^,]+,\\h*\\d+\\h*\\)", popper_read},
    {"(^|/)bias\\.pl$", "\\b(head|body)_pred\\(", popper_read},
    {"", "^\\h*(mode:\\h*[\\w-]+\\(|import:\\h*\"|setParam:\\h*\\w+\\h*=)", boostsrl_read},
    {"", BLANK_OR_COMMENT_LINES BARE_MODE, boostsrl_read},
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

ProblemReader problem_reader_for(const char *path, const char *encoding)
{
    if (g_regex_match_simple("^-$|\\.[ct]sv$", path, G_REGEX_RAW | G_REGEX_CASELESS, 0) ||
        !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return NULL;
    g_autoptr(GString) start = read_start(path, encoding);
    for (gsize i = 0; i < G_N_ELEMENTS(FORMATS); i++) {
        if (g_regex_match_simple(FORMATS[i].path, path, G_REGEX_RAW, 0) &&
            g_regex_match_simple(FORMATS[i].text, start->str, G_REGEX_MULTILINE, 0))
            return FORMATS[i].read;
    }
    return NULL;
}
