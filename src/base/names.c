#include "base/names.h"

#include <string.h>

#include "base/error.h"

enum { HASH_DIGITS = 8 };

int name_find(const GPtrArray *names, const char *name)
{
    int found = -1;
    guint matches = 0;
    for (guint i = 0; i < names->len; i++) {
        if (strcmp(names->pdata[i], name) == 0)
            return (int)i;
        if (g_ascii_strcasecmp(names->pdata[i], name) == 0) {
            found = (int)i;
            matches++;
        }
    }
    return matches == 1 ? found : -1;
}

/* Levenshtein's distance, ignoring letter case. */
static gsize edit_distance(const char *a, const char *b)
{
    const gsize width = strlen(b);
    g_autofree gsize *row = g_new0(gsize, width + 1);
    for (gsize j = 0; j <= width; j++)
        row[j] = j;
    for (; *a != '\0'; a++) {
        gsize diagonal = row[0]++;
        for (gsize j = 1; j <= width; j++) {
            const gsize replace = diagonal + (g_ascii_tolower(*a) != g_ascii_tolower(b[j - 1]));
            const gsize skip = MIN(row[j], row[j - 1]) + 1;
            diagonal = row[j];
            row[j] = MIN(replace, skip);
        }
    }
    return row[width];
}

gboolean name_suggest(GError **error, const GPtrArray *names, const char *name)
{
    const char *nearest = NULL;
    gsize least = strlen(name) / 2 + 2;
    for (guint i = 0; i < names->len; i++) {
        const char *known = names->pdata[i];
        const gsize whole = edit_distance(name, known);
        const gsize bare = edit_distance(name, name_predicate(known));
        if (MIN(whole, bare) < least) {
            least = MIN(whole, bare);
            nearest = known;
        }
    }
    if (nearest != NULL)
        error_advise(error, "did you mean '%s'?", nearest);
    return FALSE;
}

const char *name_hash(const char *text, guint digits)
{
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
    hash[digits] = '\0';
    return g_intern_string(hash);
}

const char *name_make(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *name = g_strdup_vprintf(format, args);
    va_end(args);
    if (strlen(name) <= NAME_LIMIT)
        return g_intern_string(name);

    const char *cut = g_utf8_find_prev_char(name, name + NAME_LIMIT - HASH_DIGITS);
    return name_phrase("%.*s_%s", (int)(cut - name), name, name_hash(name, HASH_DIGITS));
}

const char *name_phrase(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    g_autofree char *text = g_strdup_vprintf(format, args);
    va_end(args);
    return g_intern_string(text);
}

char *name_quoted(const char *text, char quote)
{
    GString *quoted = g_string_append_c(g_string_new(NULL), quote);
    for (; *text != '\0'; text++) {
        if (*text == quote)
            g_string_append_c(quoted, quote);
        g_string_append_c(quoted, *text);
    }
    return g_string_free(g_string_append_c(quoted, quote), FALSE);
}

void name_add_to_key(GString *key, const char *value)
{
    if (value != NULL)
        g_string_append_printf(key, "%zu:%s", strlen(value), value);
    else
        g_string_append_c(key, '-');
}

const char *name_predicate(const char *table)
{
    g_autoptr(GRegex) pattern =
        g_regex_new("^(?:tbl|vw)_(.+?)_?[0-9]+args$", G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(pattern, table, 0, &match))
        return g_intern_string(table);
    g_autofree char *predicate = g_match_info_fetch(match, 1);
    return g_intern_string(predicate);
}

const char *name_indicator(const char *predicate, guint arity)
{
    return name_phrase("%s/%u", predicate, arity);
}

int name_compare(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}
