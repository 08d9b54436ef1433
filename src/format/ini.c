/* iniparser keeps no line numbers, lets the last of two keys win, and cuts a value at any '#' or
 * ';'. So it is given one checked entry at a time, through a pipe, which keeps a password off the
 * disk. */
#include "config.h"

#include "format/ini.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#ifdef HAVE_INIPARSER_INIPARSER_H
#include <iniparser/iniparser.h>
#else
#include <iniparser.h>
#endif

enum { ENTRY_LIMIT = 1000 }; /* iniparser refuses a line of 1,023 bytes */

static gboolean holds_secret(const char *key)
{
    return strcmp(key, "password") == 0 || strcmp(key, "odbc") == 0 || strcmp(key, "replica") == 0;
}

/* Where a comment starts in an unquoted value: at a '#' or ';' that follows a space. */
static char *find_comment(char *value)
{
    for (char *at = value; *at != '\0'; at++) {
        if ((*at == '#' || *at == ';') && g_ascii_isspace(at[-1]))
            return at;
    }
    return NULL;
}

/* The value in quotes, which is the one form that iniparser never cuts. */
static char *protect(const char *key, char *value, Place place, GError **error)
{
    value += strspn(value, " \t");
    if (*value == '"' || *value == '\'') {
        const char *close = strchr(value + 1, *value);
        const char *rest = close != NULL ? close + 1 + strspn(close + 1, " \t") : NULL;
        if (rest != NULL && (*rest == '\0' || (strchr("#;", *rest) != NULL && rest > close + 1)))
            return g_strndup(value, (gsize)(close - value) + 1);
        fail_at(error, place, "the value of '%s' starts with a quote, so it must end with it", key);
        return NULL;
    }
    char *comment = find_comment(value);
    if (comment != NULL && holds_secret(key)) {
        fail_at(error, place, "'%c' may be part of the %s, or start a comment", *comment, key);
        error_advise(error, "put the value in quotes");
        return NULL;
    }
    if (comment != NULL)
        *comment = '\0';
    const char quote = strchr(g_strchomp(value), '"') == NULL ? '"' : '\'';
    if (strchr(value, quote) == NULL)
        return g_strdup_printf("%c%s%c", quote, value, quote);
    if (strpbrk(value, "#;") == NULL)
        return g_strdup(value);
    fail_at(error, place, "the value of '%s' cannot hold both kinds of quote and '#' or ';'", key);
    return NULL;
}

static char *parse_value(const char *protected, Place place, GError **error)
{
    /* Some versions of iniparser take a backslash for an escape, and some trim the blanks inside
     * quotes. So it sees a stand-in for each. */
    g_autofree char *masked = g_strdelimit(g_strdup(protected), "\\ \t", '_');
    g_autofree char *entry = g_strdup_printf("[s]\nk = %s\n", masked);
    if (strlen(entry) > ENTRY_LIMIT) {
        fail_at(error, place, "the line is longer than %d bytes", ENTRY_LIMIT);
        return NULL;
    }
    int ends[2];
    if (pipe(ends) != 0) {
        fail(error, ERROR_FAILED, "cannot read %s: %s", place.file, g_strerror(errno));
        return NULL;
    }
    const gboolean written = write(ends[1], entry, strlen(entry)) == (gssize)strlen(entry);
    close(ends[1]);
    g_autofree char *path = g_strdup_printf("/dev/fd/%d", ends[0]);
    dictionary *parsed = written ? iniparser_load(path) : NULL;
    close(ends[0]);

    char *value = g_strdup(iniparser_getstring(parsed, "s:k", NULL));
    iniparser_freedict(parsed);
    const gsize quotes = *protected == '"' || *protected == '\'' ? 2 : 0;
    if (value != NULL && strlen(value) + quotes == strlen(protected))
        return memcpy(value, protected + quotes / 2, strlen(value));
    g_free(value);
    fail_at(error, place, "iniparser cannot read this value whole; give it as a flag instead");
    return NULL;
}

gboolean ini_read(Source *source, IniFunc take, void *data, GError **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    GString *line = NULL;
    while (source_next(source, &line, error)) {
        if (line == NULL)
            return TRUE;
        const Place place = source_place(source);
        /* A password may hold any character. */
        if (!g_regex_match_simple("^\\W*password\\W*=\\s*[^\u201C\u2018\\s]", line->str,
                                  G_REGEX_CASELESS, 0))
            source_make_plain(line);
        char *text = g_strstrip(line->str);
        if (strchr("#;", *text) != NULL ||
            g_regex_match_simple("^\\[[^]]*\\]\\s*([#;].*)?$", text, 0, 0))
            continue;
        char *equals = strchr(text, '=');
        if (equals == NULL)
            return fail_at(error, place, "expected 'key = value', '[section]' or a comment");

        g_autofree char *lower = g_ascii_strdown(text, equals - text);
        const char *key = g_intern_string(g_strdelimit(g_strchomp(lower), "_", '-'));
        if (!g_hash_table_add(seen, (char *)key))
            return fail_at(error, place, "'%s' is set a second time", key);
        g_autofree char *protected = protect(key, equals + 1, place, error);
        g_autofree char *value = protected != NULL ? parse_value(protected, place, error) : NULL;
        if (value == NULL || !take(key, value, place, data, error))
            return FALSE;
    }
    return FALSE;
}
