#include "format/data/csv_layout.h"

#include <string.h>

#include "format/data/csv_quotes.h"

enum { SNIFFED_LINES = 60 };

/* A row, as one delimiter would split it. */
typedef struct {
    guint line; /* how many come before it */
    guint n_fields;
    guint n_used; /* up to the last that is not empty */
    guint n_filled;
    gboolean has_figure; /* a field starts with a digit */
    gboolean hashed;     /* it starts with '#' */
} Sketch;

static void sketch_line(const char *line, char delimiter, gboolean *quoted, Sketch *row)
{
    for (;; row->n_fields++) {
        const gboolean continued = *quoted;
        const CsvField field = csv_quotes_field(line, delimiter, continued);
        *quoted = field.open;
        if (!continued && field.end > field.start) {
            row->n_used = row->n_fields;
            row->n_filled++;
            row->has_figure |= g_ascii_isdigit(field.start[field.quoted]);
        }
        if (*field.end == '\0')
            return;
        line = field.end + 1;
    }
}

static GArray *sketch_rows(const GPtrArray *lines, char delimiter)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(Sketch));
    gboolean quoted = FALSE;
    Sketch row = {0};
    for (guint i = 0; i < lines->len; i++) {
        if (!quoted)
            row =
                (Sketch){.line = i, .n_fields = 1, .hashed = *(const char *)lines->pdata[i] == '#'};
        sketch_line(lines->pdata[i], delimiter, &quoted, &row);
        if (!quoted && row.n_used > 0)
            g_array_append_val(rows, row);
    }
    return rows;
}

/* The commonest number of fields above one. `count` is set to how many rows have it. */
static guint usual_width(const GArray *rows, guint *count)
{
    guint width = 1;
    *count = 0;
    for (guint i = 0; i < rows->len; i++) {
        const guint own = g_array_index(rows, Sketch, i).n_fields;
        guint alike = 0;
        for (guint j = 0; own > 1 && j < rows->len; j++)
            alike += g_array_index(rows, Sketch, j).n_fields == own;
        width = alike > *count ? own : width;
        *count = MAX(*count, alike);
    }
    return width;
}

/* Excel may start a file with a line that names the delimiter. */
static char stated_delimiter(const GPtrArray *lines)
{
    const char *first = lines->len > 0 ? lines->pdata[0] : "";
    return (char)(g_ascii_strncasecmp(first, "sep=", 4) == 0 && strlen(first) == 5 ? first[4]
                                                                                   : '\0');
}

static char likeliest_delimiter(const GPtrArray *lines)
{
    char delimiter = ',';
    guint best = 0;
    for (const char *candidate = "\t;,|"; *candidate != '\0'; candidate++) {
        g_autoptr(GArray) rows = sketch_rows(lines, *candidate);
        guint count = 0;
        usual_width(rows, &count);
        if (count > best && (best == 0 || 2 * count > rows->len)) {
            best = count;
            delimiter = *candidate;
        }
    }
    return delimiter;
}

static gboolean is_title(Sketch row, guint width)
{
    return width > 1 &&
           (row.n_used == 1 || (row.n_fields < width && (row.hashed || 2 * row.n_used <= width)));
}

/* A sheet pads "Exported:,May 5" and headings over groups of columns to its full width. Such rows
 * are at most half filled, and the header below them is a full row of words above figures. Returns
 * its position, or else `first`. */
static guint skip_sparse_rows(const GArray *rows, guint first, guint width)
{
    const Sketch *row = (const Sketch *)(const void *)rows->data;
    guint header = first;
    while (header < rows->len && 2 * row[header].n_filled <= width)
        header++;
    return width > 2 && header + 1 < rows->len && row[header].n_filled == width &&
                   !row[header].has_figure && row[header + 1].has_figure
               ? header
               : first;
}

/* Whether the row above the header could be a header itself, with some of its names left empty. */
static gboolean is_doubtful(const GArray *rows, guint header, guint width)
{
    const Sketch *row = &g_array_index(rows, Sketch, header);
    return row[-1].n_fields == width && (row[-1].n_filled > 1 || !row[1].has_figure);
}

static void find_header(const GPtrArray *lines, gboolean has_header, CsvLayout *layout)
{
    g_autoptr(GArray) rows = sketch_rows(lines, layout->delimiter);
    guint count = 0;
    const guint width = usual_width(rows, &count);
    guint first = layout->title_lines > 0;
    while (has_header && count > 1 && first + 2 < rows->len &&
           is_title(g_array_index(rows, Sketch, first), width))
        first++;
    if (has_header)
        first = skip_sparse_rows(rows, first, width);
    guint n_used = 0;
    for (guint i = first; i < rows->len; i++)
        n_used = MAX(n_used, g_array_index(rows, Sketch, i).n_used);
    if (first >= rows->len || n_used == 1)
        first = layout->title_lines > 0;
    if (first > 0 && first < rows->len)
        layout->title_lines = g_array_index(rows, Sketch, first).line;
    layout->doubts_title = first > 0 && first + 1 < rows->len && is_doubtful(rows, first, width);
    if (has_header && first < rows->len && n_used == g_array_index(rows, Sketch, first).n_used)
        layout->n_fields = n_used;
}

gboolean csv_layout_find(Source *source, gboolean has_header, CsvLayout *layout, GError **error)
{
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    source_rewind(source);
    for (gsize n_bytes = 0; lines->len < SNIFFED_LINES && n_bytes < SOURCE_SNIFF_LIMIT;) {
        GString *line = NULL;
        if (!source_next(source, &line, error))
            return FALSE;
        if (line == NULL)
            break;
        g_ptr_array_add(lines, g_strdup(line->str));
        n_bytes += line->len;
    }
    const char stated = stated_delimiter(lines);
    *layout = (CsvLayout){.delimiter = (char)(stated != '\0' ? stated : likeliest_delimiter(lines)),
                          .title_lines = stated != '\0'};
    find_header(lines, has_header, layout);
    return TRUE;
}

gboolean csv_layout_is_comment(CsvLayout layout, const char *line, guint arity)
{
    if (*line != '#')
        return FALSE;
    gboolean quoted = FALSE;
    Sketch row = {.n_fields = 1};
    sketch_line(line, layout.delimiter, &quoted, &row);
    return row.n_fields < arity || (row.n_fields == 1 && line[1] == ' ');
}
