/* Reads CSV through libcsv. Every row must have as many fields as the first. An empty field is a
 * missing value, and a row with nothing in it is skipped. */
#include <csv.h>
#include <string.h>

#include "format/data/csv_layout.h"
#include "format/data/csv_or_facts.h"
#include "format/data/csv_quotes.h"
#include "format/data/formats.h"
#include "format/data/occurrences.h"

/* What the reader skipped, mended or doubts. */
typedef struct {
    Occurrences comments;
    Occurrences empty_rows; /* between two rows that are not */
    Occurrences stray_quotes;
    Occurrences typographic_quotes;
    Occurrences swallowed_rows; /* each line of a row with a line break would do as a row itself */
} CsvRemarks;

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
    CsvRemarks remarks;
    Occurrences empty_rows; /* so far, with those that no row has followed yet */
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
    else
        reader->sink->on_record(record, reader->sink->data, &reader->error);
    reader->remarks.empty_rows = reader->empty_rows;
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
            occurrences_add(&reader->remarks.typographic_quotes, number);
    }
    if (csv_quotes_mend_stray(line, delimiter, &reader->in_row))
        occurrences_add(&reader->remarks.stray_quotes, number);
    if (continues || reader->in_row)
        reader->lines_are_rows &= has_width(line->str, delimiter, reader->record.arity);
    if (continues && !reader->in_row && reader->lines_are_rows)
        occurrences_add(&reader->remarks.swallowed_rows, reader->record.place.line);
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
            occurrences_add(&reader->remarks.comments, place.line);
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

static void tell_remarks(const CsvRemarks *remarks, const char *path, const Notes *notes)
{
    occurrences_note(remarks->comments, notes, NOTE_INFO, path,
                     "left out a comment, which starts with #");
    occurrences_note(remarks->empty_rows, notes, NOTE_INFO, path, "left out an empty row");
    occurrences_note(remarks->stray_quotes, notes, NOTE_INFO, path,
                     "kept a quote as part of a value, since it does not enclose the field");
    occurrences_note(remarks->typographic_quotes, notes, NOTE_INFO, path,
                     "took the typographic quotes round a field for plain ones");
    occurrences_note(
        remarks->swallowed_rows, notes, NOTE_WARNING, path,
        "a quoted value starts here and takes in lines that look like rows; if the quote is part "
        "of the value, double it and put the field in quotes");
}

static gboolean read_csv(const DataFile *file, const DataSink *sink, GError **error)
{
    g_autoptr(GArray) cells = g_array_new(FALSE, TRUE, sizeof(Cell));
    g_autoptr(GStringChunk) texts = g_string_chunk_new(BUFSIZ);
    CsvReader reader = {.sink = sink,
                        .layout = *(const CsvLayout *)file->state,
                        .record.predicate = data_file_predicate(file),
                        .cells = cells,
                        .texts = texts};
    struct csv_parser parser;
    csv_init(&parser, CSV_STRICT | CSV_REPALL_NL | CSV_APPEND_NULL | CSV_EMPTY_IS_NULL);
    csv_set_delim(&parser, (guchar)reader.layout.delimiter);
    source_rewind(file->source);
    parse_lines(&reader, &parser, file->source);
    csv_free(&parser);
    if (reader.error != NULL)
        return error_pass(error, &reader.error);
    tell_remarks(&reader.remarks, source_place(file->source).file, sink->notes);
    return TRUE;
}

static void tell_layout(CsvLayout layout, const char *path, const DataOpening *opening)
{
    if (layout.doubts_title)
        note(opening->notes, NOTE_WARNING,
             "%s: passed over %u line%s, and took line %u for the header; if the header is above "
             "it, give each of its columns a name",
             path, layout.title_lines, plural(layout.title_lines), layout.title_lines + 1);
    else if (layout.title_lines > 0)
        note(opening->notes, NOTE_INFO, "%s: passed over %u line%s above the header", path,
             layout.title_lines, plural(layout.title_lines));
    if (opening->header == TOGGLE_UNSET)
        note(opening->notes, NOTE_INFO,
             "%s: read as CSV, whose first row is a header (see --no-header)", path);
}

static gboolean open_csv(DataFile *file, const DataOpening *opening, GError **error)
{
    CsvLayout layout;
    if (!csv_layout_find(file->source, opening->header != TOGGLE_OFF, &layout, error))
        return FALSE;
    tell_layout(layout, source_place(file->source).file, opening);
    file->traits =
        (DataTraits){.is_table = TRUE, .is_sheet = TRUE, .has_semicolons = layout.delimiter == ';'};
    file->read = read_csv;
    file->state = g_memdup2(&layout, sizeof layout);
    file->free_state = g_free;
    return TRUE;
}

const DataFormat csv_format = {"CSV", "csv|tsv", csv_or_facts_is_csv, open_csv};
