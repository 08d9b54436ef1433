#include "format/report/diagram.h"

#include "base/document.h"
#include "format/report/markup.h"

enum {
    BOX_WIDTH = 150,
    BOX_HEIGHT = 32,
    COLUMN_STEP = 290,
    ROW_STEP = 52,
    MARGIN = 8,
    NAME_LENGTH = 19
};

typedef struct {
    const char *name;
    guint column;
    guint x;
    guint y;
} Box;

static const Box *find_box(const GArray *boxes, const char *name)
{
    for (guint i = 0; i < boxes->len; i++) {
        if (g_str_equal(g_array_index(boxes, Box, i).name, name))
            return &g_array_index(boxes, Box, i);
    }
    return NULL;
}

static void add_box(GArray *boxes, const char *name, guint column)
{
    guint row = 0;
    for (guint i = 0; i < boxes->len; i++)
        row += g_array_index(boxes, Box, i).column == column;
    const Box box = {name, column, MARGIN + column * COLUMN_STEP, MARGIN + row * ROW_STEP};
    g_array_append_val(boxes, box);
}

static GArray *lay_out(const char *root, const json_t *joins)
{
    GArray *boxes = g_array_new(FALSE, FALSE, sizeof(Box));
    add_box(boxes, root, 0);
    for (guint i = 0; i < boxes->len; i++) {
        for (size_t j = 0; j < json_array_size(joins); j++) {
            const json_t *join = json_array_get(joins, j);
            const Box box = g_array_index(boxes, Box, i);
            if (g_str_equal(document_text(join, "from"), box.name) &&
                find_box(boxes, document_text(join, "to")) == NULL)
                add_box(boxes, document_text(join, "to"), box.column + 1);
        }
    }
    return boxes;
}

static void add_label(GString *out, guint x, guint y, const char *class, const char *text)
{
    const gboolean cut = g_utf8_strlen(text, -1) > NAME_LENGTH;
    g_autofree char *start =
        g_utf8_substring(text, 0, cut ? NAME_LENGTH - 1 : g_utf8_strlen(text, -1));
    markup_add(out, "<text x='%u' y='%u' class='%s'>%s%s</text>\n", x, y, class, start,
               cut ? "…" : "");
}

/* A table's first join is labelled; the others say theirs under the pointer. */
static void add_edge(GString *out, const GArray *boxes, const json_t *join, GHashTable *labelled)
{
    const Box *from = find_box(boxes, document_text(join, "from"));
    const Box *to = find_box(boxes, document_text(join, "to"));
    if (from == NULL || to == NULL)
        return;
    const guint start = from->x + BOX_WIDTH;
    const guint end = to->column > from->column ? to->x : to->x + BOX_WIDTH;
    const guint bend = MAX(start, end) + (to->column > from->column ? 0 : 2 * BOX_HEIGHT) -
                       (to->column > from->column ? (end - start) * 3 / 4 : 0);
    markup_add(out, "<path d='M%u %u C%u %u %u %u %u %u'><title>%s.%s = %s.%s</title></path>\n",
               start, from->y + BOX_HEIGHT / 2, bend, from->y + BOX_HEIGHT / 2, bend,
               to->y + BOX_HEIGHT / 2, end, to->y + BOX_HEIGHT / 2 + (from == to ? MARGIN : 0),
               from->name, document_text(join, "from_column"), to->name,
               document_text(join, "to_column"));
    if (to->column > from->column && g_hash_table_add(labelled, (Box *)to))
        add_label(out, end - MARGIN / 2, to->y + BOX_HEIGHT / 3, "key",
                  document_text(join, "to_column"));
}

void diagram_add(GString *out, const char *root, const json_t *joins)
{
    g_autoptr(GArray) boxes = lay_out(root, joins);
    guint width = 0;
    guint height = 0;
    for (guint i = 0; i < boxes->len; i++) {
        width = MAX(width, g_array_index(boxes, Box, i).x + BOX_WIDTH + 2 * BOX_HEIGHT);
        height = MAX(height, g_array_index(boxes, Box, i).y + BOX_HEIGHT + MARGIN);
    }
    markup_add(
        out,
        "<svg class='joins' role='img' aria-label='The joins' width='%u' viewBox='0 0 %u %u'>\n",
        width, width, height);
    g_autoptr(GHashTable) labelled = g_hash_table_new(NULL, NULL);
    for (size_t i = 0; i < json_array_size(joins); i++)
        add_edge(out, boxes, json_array_get(joins, i), labelled);
    for (guint i = 0; i < boxes->len; i++) {
        const Box *box = &g_array_index(boxes, Box, i);
        markup_add(out,
                   "<rect x='%u' y='%u' width='%d' height='%d' rx='6' "
                   "class='%s'><title>%s</title></rect>\n",
                   box->x, box->y, BOX_WIDTH, BOX_HEIGHT, i == 0 ? "root" : "table", box->name);
        add_label(out, box->x + BOX_WIDTH / 2, box->y + 2 * BOX_HEIGHT / 3, "name", box->name);
    }
    g_string_append(out, "</svg>\n");
}
