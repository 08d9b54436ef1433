#include "format/rules/scanner.h"

#include <string.h>

#include "format/quotes.h"

enum { EXCERPT = 24 };

void word_clear(Word *word)
{
    g_clear_pointer(&word->text, g_free);
}

GArray *words_new(void)
{
    GArray *words = g_array_new(FALSE, TRUE, sizeof(Word));
    g_array_set_clear_func(words, (GDestroyNotify)word_clear);
    return words;
}

char scanner_peek(Scanner *scanner)
{
    while (g_ascii_isspace(*scanner->at))
        scanner->at++;
    return *scanner->at;
}

gboolean scanner_accept(Scanner *scanner, const char *token)
{
    scanner_peek(scanner);
    if (!g_str_has_prefix(scanner->at, token))
        return FALSE;
    scanner->at += strlen(token);
    return TRUE;
}

gboolean scanner_expected(Scanner *scanner, const char *what, GError **error)
{
    const char *before = scanner->at;
    if (scanner_peek(scanner) == '\0')
        return fail_at(error, statement_place(scanner->statement, before),
                       "expected %s, but the statement ends", what);
    g_autofree char *line = g_strndup(scanner->at, strcspn(scanner->at, "\n"));
    g_autofree char *excerpt = g_utf8_substring(line, 0, MIN(g_utf8_strlen(line, -1), EXCERPT));
    return fail_at(error, statement_place(scanner->statement, scanner->at),
                   "expected %s before '%s'", what, excerpt);
}

static char *unquote(const char *start, const char *end)
{
    static const char escapes[] = "ntr\\'\"";
    static const char meanings[] = "\n\t\r\\'\"";
    GString *text = g_string_new(NULL);
    for (const char *at = start + 1; at < end - 1; at++) {
        const char *escape = *at == '\\' ? strchr(escapes, at[1]) : NULL;
        at += escape != NULL || *at == *start;
        g_string_append_c(text, escape != NULL ? meanings[escape - escapes] : *at);
    }
    return g_string_free(text, FALSE);
}

static gboolean is_word_character(char character)
{
    return g_ascii_isalnum(character) || character == '_' || (guchar)character >= 0x80;
}

/* A predicate's name may hold hyphens, as in less-eq(A, B). Only the bracket tells it from a
 * subtraction, so `end` moves on only if one follows. */
static const char *skip_hyphenated(const char *end)
{
    const char *at = end;
    while (*at == '-' && is_word_character(at[1])) {
        for (at++; is_word_character(*at);)
            at++;
    }
    return *at == '(' ? at : end;
}

gboolean scanner_word(Scanner *scanner, Word *word, GError **error)
{
    const char first = scanner_peek(scanner);
    const char *start = scanner->at;
    const char *end = first == '\'' || first == '"' ? quotes_skip(start) : NULL;
    if (end != NULL) {
        *word = (Word){unquote(start, end), TRUE, start};
        scanner->at = end;
        return TRUE;
    }
    const gboolean number = g_ascii_isdigit(start[first == '-']);
    end = start + number;
    while (is_word_character(*end) || (number && *end != '\0' && g_ascii_isdigit(end[1]) &&
                                       (*end == '.' || g_ascii_tolower(end[-1]) == 'e')))
        end++;
    if (end == start)
        return scanner_expected(scanner, "a name", error);
    end = number ? end : skip_hyphenated(end);
    *word = (Word){g_strndup(start, (gsize)(end - start)), FALSE, start};
    scanner->at = end;
    return TRUE;
}

/* Reads up to the comma or bracket that ends an argument. Spaces inside a compound term go, so
 * that `f(a, b)` and `f(a,b)` are one constant. */
static char *read_raw(Scanner *scanner)
{
    GString *text = g_string_new(NULL);
    const char *start = scanner->at;
    for (int depth = 0; *scanner->at != '\0';) {
        const char *at = scanner->at;
        if (depth == 0 && strchr(",)]\n", *at) != NULL)
            break;
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        const char *end = quotes_open_at(start, at) ? quotes_skip(at) : NULL;
        scanner->at = end != NULL ? end : at + 1;
        if (depth == 0 || !g_ascii_isspace(*at))
            g_string_append_len(text, at, scanner->at - at);
    }
    return g_strchomp(g_string_free(text, FALSE));
}

static gboolean read_argument(Scanner *scanner, Word *word, GError **error)
{
    const char first = scanner_peek(scanner);
    const gboolean quoted = first == '\'' || first == '"';
    const char *after = quoted ? quotes_skip(scanner->at) : NULL;
    if (quoted && (after == NULL || *after != '/')) /* 'less-eq'/2 is one term */
        return scanner_word(scanner, word, error);
    if (strchr(",)]", first) != NULL)
        return scanner_expected(scanner, "an argument", error);
    word->start = scanner->at;
    word->text = read_raw(scanner);
    return TRUE;
}

gboolean scanner_arguments(Scanner *scanner, GArray *words, GError **error)
{
    g_array_set_size(words, 0);
    if (!scanner_accept(scanner, "("))
        return scanner_expected(scanner, "'('", error);
    do {
        Word word = {0};
        if (!read_argument(scanner, &word, error))
            return FALSE;
        g_array_append_val(words, word);
    } while (scanner_accept(scanner, ","));
    return scanner_accept(scanner, ")") || scanner_expected(scanner, "',' or ')'", error);
}
