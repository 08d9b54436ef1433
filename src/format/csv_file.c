#include "format/csv_file.h"

#include <csv.h>
#include <string.h>

enum { SNIFFED_LINES = 20 };

typedef struct {
    const DataSink *sink;
    Record record;
    GArray *cells;
    GStringChunk *texts;
    gboolean has_value; /* the current row is not empty */
    gboolean in_row;    /* a quoted field has carried the row past the end of a line */
    GError *error;
} CsvReader;

static guint count_outside_quotes(const char *line, char delimiter)
{
    guint count = 0;
    for (gboolean quoted = FALSE; *line != '\0'; line++) {
        quoted ^= *line == '"';
        count += !quoted && *line == delimiter;
    }
    return count;
}

gboolean csv_file_delimiter(Source *source, char *delimiter, GError **error)
{
    guint best = 0;
    *delimiter = ',';
    for (const char *candidate = "\t;,|"; *candidate != '\0'; candidate++) {
        guint first = 0;
        guint alike = 0;
        GString *line = NULL;
        source_rewind(source);
        for (guint n_lines = 0; n_lines < SNIFFED_LINES;) {
            if (!source_next(source, &line, error))
                return FALSE;
            if (line == NULL)
                break;
            const guint count = count_outside_quotes(line->str, *candidate);
            first = n_lines == 0 ? count : first;
            n_lines += line->len > 0;
            alike += count > 0 && count == first;
        }
        if (alike > best) {
            best = alike;
            *delimiter = *candidate;
        }
    }
    return TRUE;
}

static void on_field(void *text, size_t length G_GNUC_UNUSED, void *data)
{
    CsvReader *reader = data;
    const Cell cell = {text != NULL ? g_string_chunk_insert(reader->texts, text) : NULL, FALSE};
    g_array_append_val(reader->cells, cell);
    reader->has_value |= text != NULL;
}

static void emit_row(CsvReader *reader)
{
    Record *record = &reader->record;
    if (record->arity == 0)
        record->arity = reader->cells->len;
    record->cells = &g_array_index(reader->cells, Cell, 0);
    if (record->arity > RECORD_FIELD_LIMIT)
        fail_at(&reader->error, record->place, "a row may have at most %d fields",
                RECORD_FIELD_LIMIT);
    else if (reader->cells->len != record->arity)
        fail_at(&reader->error, record->place, "this row has %u field%s, but the first has %u",
                reader->cells->len, plural(reader->cells->len), record->arity);
    else
        reader->sink->on_record(record, reader->sink->data, &reader->error);
}

static void on_row(int terminator G_GNUC_UNUSED, void *data)
{
    CsvReader *reader = data;
    if (reader->has_value && reader->error == NULL)
        emit_row(reader);
    g_array_set_size(reader->cells, 0);
    g_string_chunk_clear(reader->texts);
    reader->has_value = reader->in_row = FALSE;
}

static void parse_lines(CsvReader *reader, struct csv_parser *parser, Source *source)
{
    gsize row_length = 0;
    GString *line = NULL;
    while (reader->error == NULL && source_next(source, &line, &reader->error) && line != NULL) {
        if (!reader->in_row) {
            reader->record.place = source_place(source);
            row_length = 0;
        }
        reader->in_row = TRUE;
        g_string_append_c(line, '\n');
        if (csv_parse(parser, line->str, line->len, on_field, on_row, reader) != line->len)
            fail_at(&reader->error, source_place(source),
                    "a stray quote: a field that holds one must be quoted, with its quote doubled");
        row_length += line->len;
        if (row_length > SOURCE_LINE_LIMIT && reader->in_row)
            break;
    }
    if (reader->error == NULL && reader->in_row)
        fail_at(&reader->error, reader->record.place, "a quote in this row is never closed");
}

/* "orders" for "data/orders.csv". */
static const char *predicate_of(const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    char *extension = strrchr(name, '.');
    if (extension != NULL && extension != name)
        *extension = '\0';
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    return g_intern_string(g_strdelimit(valid, " -.", '_'));
}

gboolean csv_file_read(Source *source, char delimiter, const DataSink *sink, GError **error)
{
    g_autoptr(GArray) cells = g_array_new(FALSE, TRUE, sizeof(Cell));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(BUFSIZ);
    CsvReader reader = {.sink = sink, .cells = cells, .texts = texts};
    reader.record.predicate = predicate_of(source_place(source).file);

    struct csv_parser parser;
    csv_init(&parser, CSV_STRICT | CSV_REPALL_NL | CSV_APPEND_NULL | CSV_EMPTY_IS_NULL);
    csv_set_delim(&parser, (guchar)delimiter);
    source_rewind(source);
    parse_lines(&reader, &parser, source);
    csv_free(&parser);
    return reader.error == NULL || error_pass(error, &reader.error);
}

void csv_file_add_row(GString *out, const char *const *cells)
{
    for (const char *const *cell = cells; *cell != NULL; cell++) {
        const char first = (*cell)[strspn(*cell, " ")];
        g_autofree char *safe = g_strconcat(
            first != '\0' && strchr("=+-@\t\r\n", first) != NULL ? "'" : "", *cell, NULL);
        const gsize start = out->len;
        g_string_set_size(out, start + csv_write(NULL, 0, safe, strlen(safe)));
        csv_write(out->str + start, out->len - start, safe, strlen(safe));
        g_string_append_c(out, cell[1] != NULL ? ',' : '\n');
    }
}
