#include "format/data/csv_file.h"

#include <csv.h>
#include <string.h>

#include "format/data/csv_layout.h"
#include "format/data/csv_quotes.h"

typedef struct {
    const DataSink *sink;
    CsvLayout layout;
    Record record;
    GArray *cells;
    GStringChunk *texts;
    gsize n_bytes;           /* in those; they are let go a block at a time */
    gboolean has_value;      /* the current row is not empty */
    gboolean in_row;         /* a quoted field has carried the row past the end of a line */
    gsize row_length;        /* in bytes, so far */
    gboolean lines_are_rows; /* each line of the current row has a whole row's delimiters */
    CsvRemarks *remarks;
    Occurrences empty_rows; /* so far, with those that no row has followed yet */
    GError *error;
} CsvReader;

void occurrences_add(Occurrences *occurrences, guint line)
{
    if (occurrences->count++ == 0)
        occurrences->first_line = line;
}

void occurrences_note(Occurrences occurrences, const Notes *notes, NoteLevel level,
                      const char *path, const char *what)
{
    if (occurrences.count == 1)
        note(notes, level, "%s:%u: %s", path, occurrences.first_line, what);
    else if (occurrences.count > 1)
        note(notes, level, "%s:%u: %s (and %" G_GUINT64_FORMAT " more like it)", path,
             occurrences.first_line, what, occurrences.count - 1);
}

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

static void fail_width(CsvReader *reader)
{
    const guint width = reader->cells->len;
    fail_at(&reader->error, reader->record.place, "this row has %u field%s, but the first has %u",
            width, plural(width), reader->record.arity);
    error_advise(&reader->error, "%s",
                 width > reader->record.arity
                     ? "a value that holds the delimiter must be in quotes"
                     : "add the missing fields, or delete the line if it is a footnote or a total");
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
        fail_width(reader);
    else if (record->place.line != reader->layout.units_line &&
             record->place.line != reader->layout.totals_line)
        reader->sink->on_record(record, reader->sink->data, &reader->error);
    reader->remarks->empty_rows = reader->empty_rows;
}

static void on_row(int terminator G_GNUC_UNUSED, void *data)
{
    CsvReader *reader = data;
    if (reader->has_value && reader->error == NULL)
        emit_row(reader);
    else if (reader->record.arity > 0)
        occurrences_add(&reader->empty_rows, reader->record.place.line);
    g_array_set_size(reader->cells, 0);
    if (reader->n_bytes > BUFSIZ) {
        g_string_chunk_clear(reader->texts);
        reader->n_bytes = 0;
    }
    reader->has_value = FALSE;
}

static gboolean has_width(const char *line, char delimiter, guint width)
{
    guint count = 1;
    for (; (line = strchr(line, delimiter)) != NULL; line++)
        count++;
    return width > 1 && count == width;
}

/* Mends the line's quotes, and gives it an ending. Inside quotes that is the file's own, since it
 * is part of a value. */
static void prepare_line(CsvReader *reader, GString *line, const Source *source)
{
    const char delimiter = reader->layout.delimiter;
    const guint number = source_place(source).line;
    const gboolean continues = reader->in_row;
    if (!continues) {
        reader->record.place = source_place(source);
        reader->row_length = 0;
        reader->lines_are_rows = TRUE;
        if (csv_quotes_mend_typographic(line, delimiter))
            occurrences_add(&reader->remarks->typographic_quotes, number);
    }
    if (csv_quotes_mend_stray(line, delimiter, &reader->in_row))
        occurrences_add(&reader->remarks->stray_quotes, number);
    if (continues || reader->in_row)
        reader->lines_are_rows &= has_width(line->str, delimiter, reader->record.arity);
    if (continues && !reader->in_row && reader->lines_are_rows)
        occurrences_add(&reader->remarks->swallowed_rows, reader->record.place.line);
    g_string_append(line, reader->in_row ? source_line_ending(source) : "\n");
    reader->row_length += line->len;
}

static void fail_quote(CsvReader *reader, const GString *line, Place place)
{
    if (place.line == reader->record.place.line)
        fail_at(&reader->error, place, "a quoted field has a quote in it that is not doubled");
    else
        fail_at(&reader->error, reader->record.place,
                "a quoted field starts in this row, and has a quote in line %u that is not doubled",
                place.line);
    error_advise(&reader->error, "%s",
                 strstr(line->str, "\\\"") != NULL
                     ? "write \"\" in place of \\\", as CSV has no backslash escapes"
                     : "write a quote inside quotes twice, as in \"a 24\"\" monitor\"");
}

static void parse_lines(CsvReader *reader, struct csv_parser *parser, Source *source)
{
    GString *line = NULL;
    while (reader->error == NULL && source_next(source, &line, &reader->error) && line != NULL) {
        const Place place = source_place(source);
        if (place.line <= reader->layout.title_lines)
            continue;
        if (!reader->in_row &&
            csv_layout_is_comment(reader->layout, line->str, reader->record.arity)) {
            occurrences_add(&reader->remarks->comments, place.line);
            continue;
        }
        prepare_line(reader, line, source);
        if (csv_parse(parser, line->str, line->len, on_field, on_row, reader) != line->len)
            fail_quote(reader, line, place);
        if (reader->row_length > SOURCE_LINE_LIMIT && reader->in_row)
            break;
    }
    if (reader->error == NULL && reader->in_row)
        fail_at(&reader->error, reader->record.place, "a quote in this row is never closed");
}

/* "orders" for "data/orders.csv" and "orders.csv.gz". */
static const char *predicate_of(const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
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

gboolean csv_file_read(Source *source, CsvLayout layout, const DataSink *sink, CsvRemarks *remarks,
                       GError **error)
{
    g_autoptr(GArray) cells = g_array_new(FALSE, TRUE, sizeof(Cell));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(BUFSIZ);
    CsvReader reader = {
        .sink = sink, .layout = layout, .cells = cells, .texts = texts, .remarks = remarks};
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
