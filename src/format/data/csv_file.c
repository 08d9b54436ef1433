#include "format/data/csv_file.h"

#include <csv.h>
#include <string.h>

#include "format/data/csv_layout.h"

typedef struct {
    const DataSink *sink;
    CsvLayout layout;
    Record record;
    GArray *cells;
    GStringChunk *texts;
    gsize n_bytes;      /* in those; they are let go a block at a time */
    gboolean has_value; /* the current row is not empty */
    gboolean in_row;    /* a quoted field has carried the row past the end of a line */
    GError *error;
} CsvReader;

/* libcsv trims plain spaces, but not those that do not break. */
static char *trimmed(char *text, gsize length)
{
    static const char SPACE[] = "\u00A0";
    const gsize width = sizeof SPACE - 1;
    for (; length >= width && memcmp(text + length - width, SPACE, width) == 0; length -= width)
        text[length - width] = '\0';
    while (*text == *SPACE && g_str_has_prefix(text, SPACE))
        text += width;
    return text;
}

static void on_field(void *text, size_t length, void *data)
{
    CsvReader *reader = data;
    const Cell cell = {
        text != NULL ? g_string_chunk_insert(reader->texts, trimmed(text, length)) : NULL, FALSE};
    g_array_append_val(reader->cells, cell);
    reader->has_value |= text != NULL;
    reader->n_bytes += length + 1;
}

static void emit_row(CsvReader *reader)
{
    Record *record = &reader->record;
    if (record->arity == 0)
        record->arity = reader->layout.n_fields > 0 ? reader->layout.n_fields : reader->cells->len;
    while (reader->cells->len > record->arity &&
           g_array_index(reader->cells, Cell, reader->cells->len - 1).text == NULL)
        g_array_set_size(reader->cells, reader->cells->len - 1);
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
    if (reader->n_bytes > BUFSIZ) {
        g_string_chunk_clear(reader->texts);
        reader->n_bytes = 0;
    }
    reader->has_value = reader->in_row = FALSE;
}

static void parse_lines(CsvReader *reader, struct csv_parser *parser, Source *source)
{
    gsize row_length = 0;
    GString *line = NULL;
    while (reader->error == NULL && source_next(source, &line, &reader->error) && line != NULL) {
        if (!reader->in_row &&
            (source_place(source).line <= reader->layout.title_lines ||
             csv_layout_is_comment(reader->layout, line->str, reader->record.arity)))
            continue;
        if (!reader->in_row) {
            csv_layout_mend_quotes(reader->layout, line);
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

gboolean csv_file_read(Source *source, CsvLayout layout, const DataSink *sink, GError **error)
{
    g_autoptr(GArray) cells = g_array_new(FALSE, TRUE, sizeof(Cell));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(BUFSIZ);
    CsvReader reader = {.sink = sink, .layout = layout, .cells = cells, .texts = texts};
    reader.record.predicate = predicate_of(source_place(source).file);

    struct csv_parser parser;
    csv_init(&parser, CSV_STRICT | CSV_REPALL_NL | CSV_APPEND_NULL | CSV_EMPTY_IS_NULL);
    csv_set_delim(&parser, (guchar)layout.delimiter);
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
