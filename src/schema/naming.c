#include "schema/naming.h"

#include <string.h>

#include "base/names.h"

static const char ID_WORDS[] = " id ids uuid guid key fk pk no nr num number code ref ";

/* "order no " for OrderNo: each word in lower case, and a space after it. */
static char *words_of(const char *name)
{
    GString *words = g_string_new(NULL);
    for (const char *at = name; *at != '\0'; at++) {
        const gboolean letter = g_ascii_isalpha(*at) || (guchar)*at >= 0x80;
        if (words->len > 0 && words->str[words->len - 1] != ' ' &&
            (!letter || (g_ascii_isupper(*at) && g_ascii_islower(at[-1]))))
            g_string_append_c(words, ' ');
        if (letter)
            g_string_append_c(words, g_ascii_tolower(*at));
    }
    return g_string_free(g_str_has_suffix(words->str, " ") ? words : g_string_append_c(words, ' '),
                         FALSE);
}

static gboolean is_among(const char *word, const char *words)
{
    g_autofree char *spaced = g_strdup_printf(" %s ", word);
    return *word != '\0' && strstr(words, spaced) != NULL;
}

gboolean naming_has_word(const char *name, const char *words)
{
    g_autofree char *own = words_of(name);
    g_auto(GStrv) list = g_strsplit(own, " ", 0);
    for (char **word = list; *word != NULL; word++) {
        if (is_among(*word, words))
            return TRUE;
    }
    return FALSE;
}

gboolean naming_has_part(const char *name, const char *words)
{
    enum { SHORTEST_PART = 5 }; /* shorter words turn up inside others by chance */
    g_autofree char *lower = g_ascii_strdown(name, -1);
    g_auto(GStrv) list = g_strsplit(words, " ", 0);
    for (char **word = list; *word != NULL; word++) {
        if (strlen(*word) >= SHORTEST_PART && strstr(lower, *word) != NULL)
            return TRUE;
    }
    return naming_has_word(name, words);
}

/* The name's letters less a last word such as "id". `is_id` tells whether there was one. */
static char *stem_of(const char *name, gboolean *is_id)
{
    g_autofree char *words = g_strchomp(words_of(name));
    char *last = strrchr(words, ' ');
    *is_id = is_among(last != NULL ? last + 1 : words, ID_WORDS);
    if (*is_id)
        *(last != NULL ? last : words) = '\0';
    g_auto(GStrv) list = g_strsplit(words, " ", 0);
    return g_strjoinv("", list);
}

gboolean naming_is_id(const char *name)
{
    gboolean is_id = FALSE;
    g_free(stem_of(name, &is_id));
    return is_id ||
           naming_has_word(name, " id uuid guid zip zipcode postcode phone fax ssn iban isbn sku ");
}

static char *singular(const char *table)
{
    gboolean is_id = FALSE;
    g_autofree char *stem = stem_of(name_predicate(table), &is_id);
    g_autoptr(GRegex) plural = g_regex_new("(?:(?<=ss|x|ch|sh|us)es|(?<![su])s)$", 0, 0, NULL);
    if (g_str_has_suffix(stem, "ies"))
        return g_strdup_printf("%.*sy", (int)(strlen(stem) - strlen("ies")), stem);
    return g_regex_replace_literal(plural, stem, -1, 0, "", 0, NULL);
}

guint naming_points_to(const char *column, const char *table, const char *key)
{
    gboolean is_id = FALSE;
    gboolean key_is_id = FALSE;
    g_autofree char *stem = stem_of(column, &is_id);
    g_autofree char *key_stem = stem_of(key, &key_is_id);
    g_autofree char *thing = singular(table);
    g_autofree char *named = singular(stem);
    g_autofree char *run_on = g_strconcat(thing, "id", NULL);
    if (*thing != '\0' && (strcmp(named, thing) == 0 || strcmp(stem, run_on) == 0))
        return strpbrk(column, "0123456789") == NULL ? 3 : 2;
    if (*thing != '\0' && is_id && g_str_has_suffix(stem, thing))
        return 2;
    return *key_stem != '\0' && strcmp(stem, key_stem) == 0 && is_id == key_is_id;
}
