#include "cli/terminal.h"

#include <string.h>
#include <unistd.h>

static int cells_of(gunichar character)
{
    return g_unichar_iszerowidth(character) ? 0 : g_unichar_iswide(character) ? 2 : 1;
}

int terminal_width(const char *text)
{
    int width = 0;
    for (; *text != '\0'; text = g_utf8_next_char(text))
        width += cells_of(g_utf8_get_char(text));
    return width;
}

char *terminal_escape(const char *text, gboolean keeps_lines)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *shown = g_string_new(NULL);
    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (character == '\n')
            g_string_append(shown, keeps_lines ? "\n" : "\\n");
        else if (g_unichar_iscntrl(character))
            g_string_append_printf(shown, "\\x%02x", character);
        else
            g_string_append_unichar(shown, character);
    }
    return g_string_free(shown, FALSE);
}

gboolean terminal_is_capable(FILE *stream)
{
    return isatty(fileno(stream)) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

static gboolean has_colour(FILE *stream)
{
    const char *refusal = g_getenv("NO_COLOR");
    return terminal_is_capable(stream) && (refusal == NULL || *refusal == '\0');
}

/* Where a line of `room` cells ends: at the last space that is not within quotes, else at the last
 * space, else wherever it is full. */
static const char *end_of_line(const char *text, int room)
{
    const char *spaces[2] = {NULL, NULL};
    gboolean quoted = FALSE;
    const char *at = text;
    for (; *at != '\0' && *at != '\n'; at = g_utf8_next_char(at)) {
        if (*at == '\'' &&
            (quoted || at == text || at[-1] == ' ' || at[-1] == '(' || at[-1] == '\''))
            quoted = !quoted;
        if (*at == ' ' && at > text)
            spaces[quoted] = at;
        room -= cells_of(g_utf8_get_char(at));
        if (room < 0 && at > text)
            return spaces[FALSE] != NULL ? spaces[FALSE] : spaces[TRUE] != NULL ? spaces[TRUE] : at;
    }
    return at;
}

void terminal_write(FILE *stream, Tone tone, const char *lead, int indent, const char *text)
{
    static const char *const CODES[] = {
        [TONE_HEADING] = "1", [TONE_GOOD] = "32", [TONE_BAD] = "31", [TONE_WARNING] = "1;33"};
    if (tone != TONE_PLAIN && has_colour(stream))
        fprintf(stream, "\033[%sm%s\033[0m", CODES[tone], lead);
    else
        fputs(lead, stream);
    for (int used = terminal_width(lead);; used = indent) {
        const char *end = end_of_line(text, LINE_WIDTH - used);
        fprintf(stream, "%.*s\n", (int)(end - text), text);
        text = end + (*end == ' ' || *end == '\n');
        if (*text == '\0')
            return;
        fprintf(stream, "%*s", *end == '\n' ? 0 : indent, "");
    }
}

void terminal_print(Tone tone, const char *lead, const char *format, ...)
{
    enum { HANGING = 2 };
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    g_autofree char *shown = terminal_escape(text, FALSE);
    terminal_write(stdout, tone, lead, terminal_width(lead) + (tone == TONE_HEADING ? 0 : HANGING),
                   shown);
}
