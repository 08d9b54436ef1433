#include "format/data/csv_or_facts.h"

#include <string.h>

#include "format/quotes.h"

static gboolean matches(const char *pattern, const char *text)
{
    return g_regex_match_simple(pattern, text, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

/* Whether a comma, semicolon, tab or bar stands outside all brackets. */
static gboolean has_outer_delimiter(const char *line)
{
    int depth = 0;
    for (const char *at = line; at != NULL && *at != '\0';) {
        if (depth <= 0 && strchr(",;\t|", *at) != NULL)
            return TRUE;
        depth += (*at == '(') - (*at == ')');
        at = depth > 0 && quotes_open_at(line, at) ? quotes_skip(at) : at + 1;
    }
    return FALSE;
}

typedef enum { LINE_OTHER, LINE_FACT, LINE_ROW, N_LINE_KINDS } LineKind;

#define NAME "^('[^']*'|[^\\s,;|\"(]+)"

/* "price(usd),size" is a row, and "Paris (France)" is neither a row nor a fact. "f(x) % a,b" may be
 * a row or a fact with a comment, so the file's name decides. */
static LineKind line_kind(const char *line, gboolean named_csv)
{
    if (matches("^(/\\*|[:?]-)|^\\w+\\s*:-\\s|" NAME "\\(.*\\)\\s*:-|" NAME
                " *\\([^)]*\\)+\\s*(:-|\\.(\\s|$))",
                line) ||
        matches(named_csv ? NAME "\\([^,]*,.*\\)\\s*(%|/\\*)" : NAME "\\(.*\\)\\s*(%|/\\*)", line))
        return LINE_FACT;
    if (has_outer_delimiter(line))
        return LINE_ROW;
    return matches(NAME "\\(", line) ? LINE_FACT : LINE_OTHER;
}

gboolean csv_or_facts_is_csv(const char *start, gboolean named_csv)
{
    g_auto(GStrv) lines = g_strsplit(start, "\n", 0);
    guint counts[N_LINE_KINDS] = {0};
    LineKind first = N_LINE_KINDS;
    gboolean tears_fact = FALSE; /* a comma in a fact would end a field */
    for (char **line = lines; *line != NULL; line++) {
        if (**line == '\0' || **line == '#' || **line == '%')
            continue;
        const LineKind kind = line_kind(g_strchomp(*line), named_csv);
        counts[kind]++;
        first = first == N_LINE_KINDS ? kind : first;
        tears_fact |= kind == LINE_FACT && strchr(*line, ',') != NULL;
    }
    const gboolean mostly_facts = counts[LINE_FACT] > counts[LINE_ROW];
    if (named_csv)
        return !mostly_facts || !(tears_fact || counts[LINE_ROW] + counts[LINE_OTHER] == 0);
    return first != LINE_FACT && !mostly_facts && counts[LINE_ROW] > 0;
}
