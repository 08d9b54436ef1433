#include "db/batch.h"

#include "base/interrupt.h"
#include "db/types.h"

enum { STATEMENT_BYTES = 256 * 1024 }; /* well below the smallest usual max_allowed_packet */

Batch batch_new(Db *db, const char *table, const Column *columns, guint n_columns)
{
    Sql sql = sql_new(db->dialect);
    sql_add(&sql, "INSERT INTO %s (", table);
    for (guint i = 0; i < n_columns; i++)
        sql_add(&sql, i > 0 ? ", %I" : "%I", columns[i].name);
    sql_add(&sql, ") VALUES ");
    return (Batch){db, columns, n_columns, sql, sql.text->len};
}

void batch_clear(Batch *batch)
{
    sql_clear(&batch->sql);
}

gboolean batch_add(Batch *batch, const char *const *values, GError **error)
{
    GString *text = batch->sql.text;
    g_string_append(text, text->len > batch->prefix_length ? ",(" : "(");
    for (guint i = 0; i < batch->n_columns; i++) {
        type_add_constant(&batch->sql, &batch->columns[i], values[i]);
        g_string_append_c(text, i + 1 < batch->n_columns ? ',' : ')');
    }
    return text->len < STATEMENT_BYTES || batch_flush(batch, error);
}

gboolean batch_flush(Batch *batch, GError **error)
{
    GString *text = batch->sql.text;
    const gboolean ok =
        text->len == batch->prefix_length ||
        (interrupt_check(error) && db_stream(batch->db, text->str, NULL, NULL, error));
    g_string_truncate(text, batch->prefix_length);
    return ok;
}
