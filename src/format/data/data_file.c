#include "format/data/data_file.h"

#include "format/data/csv_file.h"
#include "format/data/csv_layout.h"
#include "format/data/facts.h"
#include "format/data/file_kind.h"

DataFile *data_file_open(const char *path, const char *encoding, gboolean has_header,
                         const Notes *notes, GError **error)
{
    g_autoptr(DataFile) file = g_new0(DataFile, 1);
    file->source = source_open(path, encoding, notes, error);
    if (file->source == NULL || !file_kind_find(file->source, &file->is_csv, error))
        return NULL;
    const gboolean ok = file->is_csv
                            ? csv_layout_find(file->source, has_header, &file->layout, error)
                            : statement_syntax(file->source, &file->syntax, error);
    return ok ? g_steal_pointer(&file) : NULL;
}

void data_file_close(DataFile *file)
{
    if (file != NULL)
        source_close(file->source);
    g_free(file);
}

gboolean data_file_read(const DataFile *file, const DataSink *sink, GError **error)
{
    if (file->read != NULL)
        return file->read(file->read_data, sink, error);
    return file->is_csv ? csv_file_read(file->source, file->layout, sink, &(CsvRemarks){0}, error)
                        : facts_read(file, sink, error);
}
