#include "format/data/file_kind.h"

#include <string.h>

#include "format/rules/statement.h"

enum { SNIFFED_LINES = 20 };

/* Text formats that have commas or bars, and so would pass for CSV. */
static const struct {
    const char *start; /* a pattern for the file's first lines */
    const char *name;
    const char *advice;
} FOREIGN[] = {
    {"^(\\[\\s*)?\\{\\s*\"[^\"]*\"\\s*:|^\\[\\s*\\[\\s*[-\\d\"\\[{]", "JSON",
     "convert it to CSV, as jq does with @csv"},
    {"^<(\\?xml|!doctype|html|table|meta|head)\\b[^>]*>", "XML or HTML",
     "if a spreadsheet program opens it as a workbook, save each sheet as CSV there"},
    {"^(--[^\\n]*\\n)*(-- (mysql|mariadb|postgresql database) dump|/\\*M?!\\d|"
     "(create|drop) table [^\\n]*[(;]|insert into [^\\n]*values)",
     "a SQL script", "run it with the database's own client"},
    {"^\\+-[-+]*\\+\\n\\|", "a table as a SQL client draws it",
     "write it with tabs, as mysql --batch does"},
    {"^(%[^\\n]*\\n)*@relation\\s", "Weka's ARFF", "convert it to CSV, as Weka's CSVSaver does"},
};

static gboolean matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

gboolean file_kind_named_csv(const char *path)
{
    return matches("\\.[ct]sv(\\.gz)?$", path);
}

/* The first lines that are not blank, without spaces at their start. */
static gboolean read_start(Source *source, GString *start, GError **error)
{
    for (guint n_lines = 0, n_read = 0; n_lines < SNIFFED_LINES; n_read++) {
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

/* Whether a comma, semicolon, tab or bar stands outside all brackets. */
static gboolean has_outer_delimiter(const char *line)
{
    int depth = 0;
    for (const char *at = line; at != NULL && *at != '\0';) {
        if (depth <= 0 && strchr(",;\t|", *at) != NULL)
            return TRUE;
        depth += (*at == '(') - (*at == ')');
        at = depth > 0 && statement_opens_quote(line, at) ? statement_skip_quoted(at) : at + 1;
    }
    return FALSE;
}

typedef enum { LINE_OTHER, LINE_FACT, LINE_ROW, N_LINE_KINDS } LineKind;

#define NAME "^('[^']*'|[^\\s,;|\"(]+)"

/* "price(usd),size" is a row, and "Paris (France)" is neither a row nor a fact. */
static LineKind line_kind(const char *line)
{
    if (matches("^(/\\*|[:?]-)|^\\w+\\s*:-\\s|" NAME "\\(.*\\)\\s*(:-|[%#]|/\\*)|" NAME
                " *\\([^)]*\\)+\\s*(:-|\\.(\\s|$))",
                line))
        return LINE_FACT;
    if (has_outer_delimiter(line))
        return LINE_ROW;
    return matches(NAME "\\(", line) ? LINE_FACT : LINE_OTHER;
}

static gboolean holds_csv(const char *start, gboolean named_csv)
{
    g_auto(GStrv) lines = g_strsplit(start, "\n", 0);
    guint counts[N_LINE_KINDS] = {0};
    LineKind first = N_LINE_KINDS;
    gboolean tears_fact = FALSE; /* a comma in a fact would end a field */
    for (char **line = lines; *line != NULL; line++) {
        if (**line == '\0' || **line == '#' || **line == '%')
            continue;
        const LineKind kind = line_kind(g_strchomp(*line));
        counts[kind]++;
        first = first == N_LINE_KINDS ? kind : first;
        tears_fact |= kind == LINE_FACT && strchr(*line, ',') != NULL;
    }
    const gboolean mostly_facts = counts[LINE_FACT] > counts[LINE_ROW];
    if (named_csv)
        return !mostly_facts || !(tears_fact || counts[LINE_ROW] + counts[LINE_OTHER] == 0);
    return first != LINE_FACT && !mostly_facts && counts[LINE_ROW] > 0;
}

gboolean file_kind_find(Source *source, gboolean *is_csv, GError **error)
{
    const char *path = source_place(source).file;
    *is_csv = FALSE;
    if (matches("\\.(pl|pro|facts|rules|[bfn])(\\.gz)?$", path))
        return TRUE;
    g_autoptr(GString) start = g_string_new(NULL);
    if (!read_start(source, start, error))
        return FALSE;
    for (gsize i = 0; i < G_N_ELEMENTS(FOREIGN); i++) {
        if (matches(FOREIGN[i].start, start->str)) {
            fail_at(error, (Place){path, 0, 0}, "this is %s, not CSV or facts", FOREIGN[i].name);
            return error_advise(error, "%s", FOREIGN[i].advice);
        }
    }
    *is_csv = holds_csv(start->str, file_kind_named_csv(path));
    return TRUE;
}
