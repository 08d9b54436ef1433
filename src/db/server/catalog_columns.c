#include "db/server/catalog_columns.h"

#include <string.h>

Column catalog_column(const GPtrArray *rows, guint row, const TypeRule *rules)
{
    g_autofree char *word = g_strdup_printf(" %s ", db_cell(rows, row, CELL_TYPE));
    const TypeRule *rule = rules;
    while (rule->names != NULL && strstr(rule->names, word) == NULL)
        rule++;
    const guint64 width = db_cell_count(rows, row, CELL_WIDTH);
    return (Column){
        .name = g_intern_string(db_cell(rows, row, CELL_NAME)),
        .type = rule->type,
        .width = rule->width > 0 ? rule->width : (guint)(width < G_MAXUINT16 ? width : 0),
        .scale = (guint)db_cell_count(rows, row, CELL_SCALE),
        .nullable = db_cell_count(rows, row, CELL_NULLABLE) != 0,
        .collation = g_intern_string(db_cell(rows, row, CELL_COLLATION)),
        .holds_json = strstr(" json jsonb ", word) != NULL,
    };
}
