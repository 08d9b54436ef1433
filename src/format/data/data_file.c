#include "format/data/data_file.h"

#include <string.h>

void data_file_close(DataFile *file)
{
    if (file == NULL)
        return;
    source_close(file->source);
    if (file->free_state != NULL)
        file->free_state(file->state);
    g_free(file);
}

const char *data_file_predicate(const DataFile *file)
{
    g_autofree char *name = g_path_get_basename(source_place(file->source).file);
    char *extension = strrchr(name, '.');
    if (extension != NULL && extension != name && g_ascii_strcasecmp(extension, ".gz") == 0) {
        *extension = '\0';
        extension = strrchr(name, '.');
    }
    if (extension != NULL && extension != name)
        *extension = '\0';
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    return g_intern_string(g_strdelimit(valid, " -.", '_'));
}
