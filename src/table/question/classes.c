#include "table/question/classes.h"

#include <string.h>

#include "db/catalog.h"
#include "db/types.h"

enum { CLASS_LIMIT = 100 };

typedef struct {
    const char *value;
    guint64 rows;
} Class;

static int commonest_first(const void *first, const void *second)
{
    const Class *a = first;
    const Class *b = second;
    return a->rows != b->rows ? (a->rows < b->rows) - (a->rows > b->rows)
                              : strcmp(a->value, b->value);
}

static GPtrArray *count_values(Db *db, const Subject *subject, const Relation *table,
                               const Column *column, GError **error)
{
    g_autofree char *name = sql_format(db->dialect, "%I", column->name);
    g_autofree char *value = type_comparable(db->dialect, column, name);
    g_autofree char *plain = type_read(db->dialect, column, value);
    g_autofree char *read = type_key_is_opaque(db->dialect, column)
                                ? type_least_spelling(db->dialect, column, value)
                                : g_strconcat("MIN(", plain, ")", NULL);
    return db_rows(db, error,
                   "SELECT %s, COUNT(*) FROM %T WHERE %s IS NOT NULL AND (%s) AND %s GROUP BY "
                   "%s LIMIT %u",
                   read, table->schema, table->table, name,
                   subject->where != NULL ? subject->where : "1 = 1",
                   subject->teaching != NULL ? subject->teaching : "1 = 1", value, CLASS_LIMIT + 1);
}

GPtrArray *classes_read(Db *db, const Subject *subject, const Relation *table, Column *column,
                        GError **error)
{
    g_autoptr(Table) described = catalog_table(db, table->schema, table->table, error);
    const Column *found =
        described != NULL ? table_column(described, subject->class_column, error) : NULL;
    if (found == NULL || (column_kind(found) == KIND_NONE &&
                          !fail(error, ERROR_INPUT, "%s.%s is of no type that can be a class",
                                table->table, found->name)))
        return NULL;
    *column = *found;
    g_autoptr(GPtrArray) rows = count_values(db, subject, table, column, error);
    if (rows == NULL)
        return NULL;
    if (rows->len < 2 || rows->len > CLASS_LIMIT) {
        fail(error, ERROR_INPUT, "a class column has 2 to %d values, and %s.%s has %s", CLASS_LIMIT,
             table->table, column->name, rows->len < 2 ? "fewer" : "more");
        if (rows->len > CLASS_LIMIT && column_kind(column) == KIND_NUMBER)
            error_advise(error, "to predict a number, give --value %s", column->name);
        return NULL;
    }
    g_autoptr(GArray) classes = g_array_new(FALSE, FALSE, sizeof(Class));
    for (guint i = 0; i < rows->len; i++) {
        g_autofree char *stored = type_canonical(db->dialect, column, db_cell(rows, i, 0));
        g_autofree char *constant =
            column_constant(column, stored != NULL ? stored : db_cell(rows, i, 0));
        const Class class = {g_intern_string(constant), db_cell_count(rows, i, 1)};
        g_array_append_val(classes, class);
    }
    g_array_sort(classes, commonest_first);
    GPtrArray *values = g_ptr_array_new();
    for (guint i = 0; i < classes->len; i++)
        g_ptr_array_add(values, (char *)g_array_index(classes, Class, i).value);
    return values;
}

const char *classes_condition(Dialect dialect, const Column *column, const char *value)
{
    g_autofree char *name = sql_format(dialect, "%I", column->name);
    g_autofree char *comparable = type_comparable(dialect, column, name);
    g_autofree char *constant = type_constant(dialect, column, value);
    g_autofree char *condition = g_strconcat(comparable, " = ", constant, NULL);
    return g_intern_string(condition);
}
