#include "format/rules/statement.h"

#include <string.h>

#include "format/quotes.h"

typedef struct {
    Source *source;
    Syntax syntax;
    StatementFunc take; /* NULL to look only for a full stop */
    void *data;
    GString *text;
    char last; /* of its characters that are no spaces */
    Place start;
    int depth; /* of brackets */
    gboolean in_comment;
    gboolean saw_stop;
} Splitter;

Place statement_place(const Statement *statement, const char *at)
{
    Place place = statement->place;
    for (const char *character = statement->text; character < at;
         character = g_utf8_next_char(character)) {
        place.line += *character == '\n';
        place.column = *character == '\n' ? 1 : place.column + 1;
    }
    return place;
}

static gboolean finish(Splitter *splitter, GError **error)
{
    const Statement statement = {g_strchomp(splitter->text->str), splitter->start,
                                 splitter->syntax == SYNTAX_THESIS ? SYNTAX_THESIS : SYNTAX_PROLOG};
    const gboolean ok = splitter->take == NULL || *statement.text == '\0' ||
                        splitter->take(&statement, splitter->data, error);
    g_string_truncate(splitter->text, 0);
    splitter->depth = 0;
    return ok;
}

static Place place_in(const Splitter *splitter, const char *line, const char *at)
{
    Place place = source_place(splitter->source);
    place.column = (guint)(at - line) + 1;
    return place;
}

static void keep(Splitter *splitter, const char *line, const char *at, const char *end)
{
    if (splitter->text->len == 0) {
        if (g_ascii_isspace(*at))
            return;
        splitter->start = place_in(splitter, line, at);
    }
    g_string_append_len(splitter->text, at, end - at);
    if (!g_ascii_isspace(*at))
        splitter->last = end[-1];
}

static gboolean is_full_stop(const Splitter *splitter, const char *at)
{
    return *at == '.' && splitter->depth <= 0 && (at[1] == '\0' || strchr(" \t%", at[1]) != NULL);
}

/* In the thesis's dialect an argument may be as loose as `50%`, so a comment starts outside them.
 */
static gboolean starts_line_comment(const Splitter *splitter, const char *line, const char *at)
{
    if (*at == '#')
        return splitter->text->len == 0 && splitter->syntax != SYNTAX_ASP;
    if (*at == '/')
        return at[1] == '/' && splitter->syntax == SYNTAX_BOOSTSRL;
    return *at == '%' && (splitter->depth == 0 || at == line || g_ascii_isspace(at[-1]));
}

static gboolean split_line(Splitter *splitter, const char *line, GError **error)
{
    const char bracket = splitter->syntax == SYNTAX_ASP ? '%' : '/';
    const char closing[] = {'*', bracket, '\0'};
    for (const char *at = line; *at != '\0';) {
        const char *end = at + 1;
        if (splitter->in_comment || (*at == bracket && at[1] == '*')) {
            end = strstr(splitter->in_comment ? at : at + 2, closing);
            splitter->in_comment = end == NULL;
            end = end != NULL ? end + 2 : at + strlen(at);
        } else if (starts_line_comment(splitter, line, at)) {
            break;
        } else if (is_full_stop(splitter, at)) {
            splitter->saw_stop = TRUE;
            if (!finish(splitter, error))
                return FALSE;
        } else {
            if (quotes_open_at(line, at) && (end = quotes_skip(at)) == NULL)
                return fail_at(error, place_in(splitter, line, at), "this quote is never closed");
            splitter->depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
            keep(splitter, line, at, end);
        }
        at = end;
    }
    return TRUE;
}

/* Whether what has been read so far cannot be the end of a statement. */
static gboolean goes_on(const Splitter *splitter)
{
    return splitter->text->len > 0 && strchr(",-+;", splitter->last) != NULL;
}

const char *statement_after_keyword(const char *text)
{
    const char *at = text;
    while (g_ascii_isalnum(*at))
        at++;
    return at > text && *at == ':' && at[1] != '-' ? at + 1 : NULL;
}

static gboolean ends_with_line(const Splitter *splitter)
{
    const GString *text = splitter->text;
    if (splitter->syntax != SYNTAX_BOOSTSRL)
        return splitter->syntax == SYNTAX_THESIS && !goes_on(splitter);
    /* What follows "precompute:" is a rule. Settings are sometimes closed by a semicolon. */
    return statement_after_keyword(text->str) != NULL &&
           !g_str_has_prefix(text->str, "precompute") &&
           (!goes_on(splitter) || strchr(text->str, ';') != NULL);
}

static gboolean split(Splitter *splitter, GError **error)
{
    source_rewind(splitter->source);
    while (splitter->take != NULL || !splitter->saw_stop) {
        GString *line = NULL;
        if (!source_next(splitter->source, &line, error))
            return FALSE;
        if (line == NULL)
            break;
        source_make_plain(line);
        if (!split_line(splitter, line->str, error))
            return FALSE;
        if (ends_with_line(splitter) && !finish(splitter, error))
            return FALSE;
        if (splitter->text->len > SOURCE_LINE_LIMIT)
            return fail_at(error, splitter->start, "this statement never ends");
        if (splitter->text->len > 0)
            g_string_append_c(splitter->text, '\n');
    }
    if (splitter->take != NULL && splitter->in_comment)
        return fail_at(error, source_place(splitter->source), "the file ends inside a comment");
    return finish(splitter, error);
}

gboolean statement_syntax(Source *source, Syntax *syntax, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    Splitter splitter = {.source = source, .syntax = SYNTAX_THESIS, .text = text};
    const gboolean ok = split(&splitter, error);
    *syntax = splitter.saw_stop ? SYNTAX_PROLOG : SYNTAX_THESIS;
    return ok;
}

gboolean statement_read_all(Source *source, Syntax syntax, StatementFunc take, void *data,
                            GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    Splitter splitter = {
        .source = source, .syntax = syntax, .take = take, .data = data, .text = text};
    return split(&splitter, error);
}
