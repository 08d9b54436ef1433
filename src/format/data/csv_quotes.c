#include "format/data/csv_quotes.h"

#include <string.h>

static gboolean is_space(char character, char delimiter)
{
    return character != delimiter && (character == ' ' || character == '\t');
}

static const char *skip_spaces(const char *text, char delimiter)
{
    while (is_space(*text, delimiter))
        text++;
    return text;
}

static const char *trim_end(CsvField field, char delimiter)
{
    while (field.end > field.start && is_space(field.end[-1], delimiter))
        field.end--;
    return field.end;
}

/* The first quote that is not doubled, or NULL. */
static const char *closing_quote(const char *text)
{
    while ((text = strchr(text, '"')) != NULL && text[1] == '"')
        text += 2;
    return text;
}

/* Whether a field such as `"Best" monitor` only begins with a quotation. */
static gboolean begins_with_quotation(CsvField field, const char *closing, char delimiter)
{
    guint n_quotes = 0;
    for (const char *at = field.start; at < field.end; at++)
        n_quotes += *at == '"';
    return n_quotes % 2 == 0 && closing[-1] != '\\' && trim_end(field, delimiter)[-1] != '"' &&
           strchrnul(field.start, delimiter) == field.end;
}

CsvField csv_quotes_field(const char *text, char delimiter, gboolean open)
{
    const char *start = open ? text : skip_spaces(text, delimiter);
    if (!open && *start != '"')
        return (CsvField){start, strchrnul(start, delimiter), FALSE, FALSE};
    const char *closing = closing_quote(start + !open);
    if (closing == NULL)
        return (CsvField){start, start + strlen(start), TRUE, TRUE};
    CsvField field = {start, strchrnul(closing, delimiter), TRUE, FALSE};
    field.quoted = open || !begins_with_quotation(field, closing, delimiter);
    return field;
}

static void append_quoted(GString *out, const char *start, const char *end)
{
    g_string_append_c(out, '"');
    for (const char *at = start; at < end; at++) {
        if (*at == '"')
            g_string_append_c(out, '"');
        g_string_append_c(out, *at);
    }
    g_string_append_c(out, '"');
}

gboolean csv_quotes_mend_stray(GString *line, char delimiter, gboolean *open)
{
    if (strchr(line->str, '"') == NULL)
        return FALSE;
    g_autoptr(GString) mended = NULL;
    const char *copied = line->str; /* what comes before is in `mended` */
    for (const char *at = line->str;; at++) {
        const CsvField field = csv_quotes_field(at, delimiter, *open);
        *open = field.open;
        if (!field.quoted && memchr(field.start, '"', (gsize)(field.end - field.start)) != NULL) {
            mended = mended != NULL ? mended : g_string_new(NULL);
            g_string_append_len(mended, copied, field.start - copied);
            append_quoted(mended, field.start, trim_end(field, delimiter));
            copied = field.end;
        }
        at = field.end;
        if (*at == '\0')
            break;
    }
    if (mended != NULL)
        g_string_assign(line, g_string_append(mended, copied)->str);
    return mended != NULL;
}

gboolean csv_quotes_mend_typographic(GString *line, char delimiter)
{
    if (strstr(line->str, "\u201C") == NULL || strchr(line->str, '"') != NULL)
        return FALSE;
    g_autofree char *pattern =
        g_strdup_printf("(^|\\x%02X) *\u201C([^\u201C\u201D]*)\u201D *(?=$|\\x%02X)",
                        (guchar)delimiter, (guchar)delimiter);
    g_autoptr(GRegex) field = g_regex_new(pattern, 0, 0, NULL);
    g_autofree char *mended = g_regex_replace(field, line->str, -1, 0, "\\1\"\\2\"", 0, NULL);
    if (mended == NULL || strcmp(mended, line->str) == 0)
        return FALSE;
    g_string_assign(line, mended);
    return TRUE;
}
