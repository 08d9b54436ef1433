#include "format/output.h"

#include <errno.h>
#include <unistd.h>

#include "base/error.h"

gboolean output_check(const char *path, const char *text, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *old = NULL;
    const Place place = {g_intern_string(path), 0, 0};
    if (access(folder, W_OK) != 0)
        return fail_at(error, place, "cannot write there: %s", g_strerror(errno));
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        return fail_at(error, place, "this is a folder");
    if (text == NULL || !g_file_test(path, G_FILE_TEST_IS_REGULAR) ||
        !g_file_get_contents(path, &old, NULL, NULL) || *old == '\0' || g_str_equal(old, text))
        return TRUE;
    fail_at(error, place, "this file exists already");
    return error_advise(error, "name another, or replace it with --replace");
}

gboolean output_write(const char *path, const char *text, GError **error)
{
    /* A device, a pipe or a link is written through, not replaced. */
    const gboolean plain =
        !g_file_test(path, G_FILE_TEST_IS_SYMLINK) &&
        (g_file_test(path, G_FILE_TEST_IS_REGULAR) || !g_file_test(path, G_FILE_TEST_EXISTS));
    g_autoptr(GError) cause = NULL;
    return g_file_set_contents_full(
               path, text, -1, plain ? G_FILE_SET_CONTENTS_CONSISTENT : G_FILE_SET_CONTENTS_NONE,
               0666, &cause) ||
           fail(error, ERROR_FAILED, "%s", cause->message);
}
