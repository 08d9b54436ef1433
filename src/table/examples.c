#include "table/examples.h"

#include "db/types.h"
#include "table/question/subject.h"

void table_examples_free(TableExamples *examples)
{
    if (examples == NULL)
        return;
    for (guint i = 0; i < examples->n_classes; i++)
        g_free(examples->members[i]);
    g_free(examples->members);
    g_free(examples->weights);
    g_free(examples->cards);
    g_free(examples->amounts);
    coded_index_free(examples->index);
    coded_free(examples->keys);
    codebook_free(examples->book);
    g_free(examples);
}

char *table_examples_key(const Task *task, Dialect dialect, const Select *select, guint position)
{
    const Column *column = &task->target.relation->columns[position];
    g_autofree char *name = sql_format(dialect, "%I", column->name);
    return select != NULL ? g_strdup(select_value(select, position))
                          : type_comparable(dialect, column, name);
}

char *table_examples_key_list(const Task *task, Dialect dialect, const Select *select)
{
    Sql list = sql_new(dialect);
    for (guint i = 0; i < task->target.relation->arity; i++) {
        g_autofree char *value = table_examples_key(task, dialect, select, i);
        g_autofree char *read = type_read_key(dialect, &task->target.relation->columns[i], value);
        sql_item(&list, ", ", "%s", read);
    }
    return sql_steal(&list);
}

guint table_examples_find(const TableExamples *examples, Dialect dialect, Row row)
{
    const Relation *key = examples->task->target.relation;
    Code codes[ARITY_LIMIT];
    for (guint i = 0; i < key->arity; i++) {
        g_autofree char *canonical =
            row.values[i] != NULL ? type_canonical(dialect, &key->columns[i], row.values[i]) : NULL;
        if (canonical == NULL)
            return G_MAXUINT;
        codes[i] =
            dictionary_find(codebook_dictionary(examples->book, &key->columns[i]), canonical);
    }
    return coded_find(examples->keys, examples->index, codes);
}

char *table_in_list(Codebook *book, Dialect dialect, const char *name, const Column *column,
                    const Code *codes, guint count)
{
    g_autofree char *value = type_comparable(dialect, column, name);
    Sql list = sql_new(dialect);
    sql_add(&list, "%s IN (", value);
    for (guint i = 0; i < count; i++) {
        g_autofree char *constant = codebook_constant(book, column, codes[i]);
        type_add_constant(&list, column, constant);
        g_string_append_c(list.text, i + 1 < count ? ',' : ')');
    }
    return sql_steal(&list);
}

static char *first_column_in(const TableExamples *examples, Dialect dialect, const Code *codes,
                             guint count)
{
    const Column *column = &examples->task->target.relation->columns[0];
    g_autofree char *name = sql_format(dialect, "%I", column->name);
    return table_in_list(examples->book, dialect, name, column, codes, count);
}

char *table_examples_condition(const TableExamples *examples, Dialect dialect, guint first,
                               guint end)
{
    g_autofree Code *codes = g_new0(Code, end - first);
    for (guint i = first; i < end; i++)
        codes[i - first] = coded_row(examples->keys, i)[0];
    return first_column_in(examples, dialect, codes, end - first);
}

GPtrArray *table_examples_portions(const TableExamples *examples, Dialect dialect)
{
    GPtrArray *portions = g_ptr_array_new_with_free_func(g_free);
    const char *where = examples->task->subject.where;
    g_autofree char *class = subject_class_number(examples->task, dialect);
    if (!examples->sampled) {
        g_ptr_array_add(portions, g_strdup_printf("(%s) AND %s IS NOT NULL",
                                                  where != NULL ? where : "1 = 1", class));
        return portions;
    }
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) codes = g_array_new(FALSE, FALSE, sizeof(Code));
    for (guint i = 0; i < examples->count; i++) {
        if (g_hash_table_add(seen, GUINT_TO_POINTER(coded_row(examples->keys, i)[0])))
            g_array_append_vals(codes, coded_row(examples->keys, i), 1);
    }
    for (guint i = 0; i < codes->len; i += VALUES_PER_QUERY)
        g_ptr_array_add(portions, first_column_in(examples, dialect, &g_array_index(codes, Code, i),
                                                  MIN(codes->len - i, VALUES_PER_QUERY)));
    return portions;
}

typedef struct {
    const TableExamples *examples;
    Dialect dialect;
    double *values;
} Marking;

static gboolean mark_example(Row row, void *data, GError **error G_GNUC_UNUSED)
{
    const Marking *marking = data;
    const guint example = table_examples_find(marking->examples, marking->dialect, row);
    if (example != G_MAXUINT)
        marking->values[example] = 1;
    return TRUE;
}

gboolean table_examples_mark(const TableExamples *examples, Db *db, const Literal *anchor,
                             const Body *part, double *values, GError **error)
{
    const SqlContext context = {.dialect = db->dialect};
    g_autoptr(GPtrArray) portions = table_examples_portions(examples, db->dialect);
    Relation own_rows = *examples->task->subject.population;
    g_autoptr(Body) body = body_copy(part);
    g_ptr_array_insert(body, 0, literal_copy(anchor));
    body_at(body, 0)->relation = &own_rows;
    for (guint i = 0; i < portions->len; i++) {
        own_rows.filter = portions->pdata[i];
        g_autoptr(Select) select = select_new(&context);
        select_require(select, body, (VarSet){{0}});
        g_autofree char *keys = table_examples_key_list(examples->task, db->dialect, select);
        g_autofree char *query = select_text(select, keys);
        if (!db_stream(db, query, mark_example, &(Marking){examples, db->dialect, values}, error))
            return FALSE;
    }
    return TRUE;
}
