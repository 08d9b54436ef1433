#include "db/config/option_file.h"

#include <string.h>

enum { INCLUDE_DEPTH_LIMIT = 10 };

static gboolean read_file(const OptionFileReader *reader, const char *path, guint depth,
                          GError **error);

static char *unescape(const char *text)
{
    static const char letters[] = "ntrbs\"'\\";
    static const char meanings[] = "\n\t\r\b \"'\\";
    GString *plain = g_string_new(NULL);
    for (const char *at = text; *at != '\0'; at++) {
        const char *letter = *at == '\\' && at[1] != '\0' ? strchr(letters, at[1]) : NULL;
        g_string_append_len(plain, letter != NULL ? meanings + (letter - letters) : at, 1);
        at += letter != NULL;
    }
    return g_string_free(plain, FALSE);
}

/* Without its quotes and its comment. An unquoted password has no comment, as in libmariadb. */
static char *parse_value(const char *key, const char *text)
{
    g_autoptr(GRegex) form =
        g_regex_new(g_str_equal(key, "password") ? "^(?|([\"'])(.*?)\\1(?:\\s+#.*)?|()(.*))$"
                                                 : "^(?|([\"'])(.*?)\\1|()(.*?))(?:\\s+#.*)?$",
                    G_REGEX_RAW | G_REGEX_DOTALL, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_regex_match(form, text, 0, &match);
    g_autofree char *value = g_match_info_fetch(match, 2);
    return unescape(value != NULL ? value : text);
}

static gboolean take_entry(const OptionFileReader *reader, char *line, GError **error)
{
    const gsize length = strcspn(line, "=#");
    g_autofree char *lower = g_ascii_strdown(line, (gssize)length);
    const char *key = g_strdelimit(g_strchomp(lower), "_", '-');
    if (g_str_has_prefix(key, "loose-"))
        key += strlen("loose-");
    g_autofree char *value =
        line[length] == '=' ? parse_value(key, g_strchug(line + length + 1)) : NULL;
    return reader->take(key, value, reader->data, error);
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static gboolean read_folder(const OptionFileReader *reader, const char *folder, guint depth,
                            GError **error)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    for (const char *name = NULL; listing != NULL && (name = g_dir_read_name(listing)) != NULL;) {
        if (g_str_has_suffix(name, ".cnf"))
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    }
    g_ptr_array_sort(paths, compare_paths);
    for (guint i = 0; i < paths->len; i++) {
        if (!read_file(reader, paths->pdata[i], depth, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean follow_directive(const OptionFileReader *reader, char *line, guint depth,
                                 GError **error)
{
    if (g_str_has_prefix(line, "!includedir"))
        return read_folder(reader, g_strchug(line + strlen("!includedir")), depth + 1, error);
    return !g_str_has_prefix(line, "!include") ||
           read_file(reader, g_strchug(line + strlen("!include")), depth + 1, error);
}

static gboolean is_wanted_group(const OptionFileReader *reader, const char *heading)
{
    g_autofree char *name = g_strstrip(g_strndup(heading + 1, strcspn(heading + 1, "]")));
    for (const char *const *group = reader->groups; *group != NULL; group++) {
        if (g_ascii_strcasecmp(*group, name) == 0)
            return TRUE;
    }
    return FALSE;
}

static gboolean parse(const OptionFileReader *reader, const char *text, const char *name,
                      guint depth, GError **error)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    if (g_str_has_prefix(text, byte_order_mark))
        text += strlen(byte_order_mark);
    g_auto(GStrv) lines = g_strsplit(text, "\n", 0);
    gboolean wanted = FALSE;
    for (guint i = 0; lines[i] != NULL; i++) {
        char *line = g_strstrip(lines[i]);
        if (*line == '[') {
            wanted = is_wanted_group(reader, line);
        } else if (*line == '!') {
            if (!follow_directive(reader, line, depth, error))
                return FALSE;
        } else if (wanted && strchr("#;", *line) == NULL && !take_entry(reader, line, error)) {
            return error_locate(error, (Place){g_intern_string(name), i + 1, 0});
        }
    }
    return TRUE;
}

static gboolean read_file(const OptionFileReader *reader, const char *path, guint depth,
                          GError **error)
{
    g_autofree char *text = NULL;
    return depth > INCLUDE_DEPTH_LIMIT || !g_file_get_contents(path, &text, NULL, NULL) ||
           parse(reader, text, path, depth, error);
}

gboolean option_file_read(const OptionFileReader *reader, const char *path, gboolean required,
                          GError **error)
{
    g_autofree char *text = NULL;
    if (g_file_get_contents(path, &text, NULL, NULL))
        return parse(reader, text, path, 0, error);
    return !required || fail(error, ERROR_INPUT, "%s: cannot read this option file", path);
}

gboolean option_file_parse(const OptionFileReader *reader, const char *text, const char *name,
                           GError **error)
{
    return parse(reader, text, name, 0, error);
}
