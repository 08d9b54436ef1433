#include "database.h"

#include "unit.h"

#include "bias/resolve.h"
#include "format/task/task_file.h"
#include "run/theory_file.h"
#include "table/question/subject.h"

/* Customer 5's region does not exist, and customer 6 has no label. Order 3 is placed on the day
 * that its customer joined, and so is not before it. */
const char SMALL_SHOP[] = SHOP_TABLES
    "INSERT INTO region VALUES (1, 'north'), (2, 'land''s end');"
    "INSERT INTO customer VALUES"
    "  (1, 1, 30, 2, '2020-06-01', 1),"
    "  (2, 2, NULL, 1, '2020-06-01', 0),"
    "  (3, NULL, 45, 0, '2020-07-01', 0),"
    "  (4, 1, 62, 5, '2020-03-01', 1),"
    "  (5, 9, 18, NULL, '2020-06-01', 0),"
    "  (6, 2, 50, 3, '2020-06-01', NULL);"
    "INSERT INTO orders VALUES"
    "  (1, 1, 10.5, 'paid', '2020-05-30'),"
    "  (2, 1, 20, 'returned', '2020-01-01'),"
    "  (3, 1, 99, 'paid', '2020-06-01'),"
    "  (4, 2, NULL, 'paid', '2020-05-01'),"
    "  (5, 4, 7, 'returned', '2020-02-29'),"
    "  (6, 4, 8, 'returned', '2020-01-31'),"
    "  (7, 4, 300, NULL, '2019-03-01'),"
    "  (8, NULL, 1, 'paid', '2020-01-01'),"
    "  (9, 6, 5, 'paid', '2020-01-01');"
    "INSERT INTO product VALUES (1, 'toy'), (2, 'book');"
    "INSERT INTO item VALUES (1, 1, 1), (2, 1, 1), (3, 2, 2), (4, 3, 1), (5, 5, 1), (6, 5, 9);";

void assert_no_error(const GError *error)
{
    assert_string_equal(error != NULL ? error->message : "", "");
}

static Task *read_task(Db *db, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Source) source = source_from_text("test", text);
    Task *task = task_file_read(source, &error);
    if (task != NULL && task_resolve(task, db, NULL, &error))
        subject_resolve(task, db, NULL, &error);
    assert_no_error(error);
    return task;
}

Database database_open(const char *script, const char *task)
{
    static const DbConfig config = {.sqlite = ":memory:", .create = TRUE, .no_defaults = TRUE};
    g_autoptr(GError) error = NULL;
    Pool *pool = pool_open(&config, &error);
    assert_no_error(error);
    Db *db = pool_get(pool, 0);
    g_auto(GStrv) statements = g_strsplit(script, ";", 0);
    for (char **statement = statements; statement[1] != NULL; statement++) {
        db_run(db, &error, "%s", *statement);
        assert_no_error(error);
    }
    return (Database){pool, db, task != NULL ? read_task(db, task) : NULL};
}

void database_clear(Database *database)
{
    task_free(database->task);
    pool_close(database->pool);
}

static gboolean add_row(Row row, void *data, GError **error G_GNUC_UNUSED)
{
    GString *text = data;
    for (guint i = 0; i < row.n_values; i++) {
        if (text->len > 0)
            g_string_append_c(text, i > 0 ? ',' : ' ');
        g_string_append(text, row.values[i] != NULL ? row.values[i] : "NULL");
    }
    return TRUE;
}

char *database_rows(const Database *database, const char *format, const char *argument)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *query = sql_format(database->db->dialect, format, argument);
    GString *text = g_string_new(NULL);
    db_stream(database->db, query, add_row, text, &error);
    assert_no_error(error);
    return g_string_free(text, FALSE);
}

Clause *database_rule(const Database *database, const char *text)
{
    g_autoptr(GError) error = NULL;
    json_auto_t *rules = json_pack("[{ss}]", "clause", text);
    g_autoptr(Theory) theory = theory_read_json(database->task, rules, &error);
    assert_no_error(error);
    return clause_copy(theory_at(theory, 0));
}
