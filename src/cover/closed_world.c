#include "cover/closed_world.h"

static int compare_values(const void *a, const void *b, void *dictionary)
{
    return dictionary_order_by_hash(dictionary, *(const Code *)a, *(const Code *)b);
}

/* The domain's values, in an order that depends neither on the server nor on the engine. */
static GArray *read_domain(Codebook *book, Db *db, const Relation *domain, GError **error)
{
    const Reading reading = {.relation = domain, .distinct = TRUE};
    g_autoptr(CodedTable) rows = codebook_read(book, db, &reading, error);
    if (rows == NULL)
        return NULL;
    g_autoptr(CodedIndex) index = coded_index_whole(rows);
    GArray *values = g_array_new(FALSE, FALSE, sizeof(Code));
    for (guint i = 0; i < rows->n_rows; i++) {
        if (coded_find(rows, index, coded_row(rows, i)) == i)
            g_array_append_vals(values, coded_row(rows, i), 1);
    }
    g_array_sort_with_data(values, compare_values, codebook_dictionary(book, domain->columns));
    return values;
}

/* Appends `count` tuples: the first of the world in order, or random ones if `random` is given. */
static void add_tuples(CodedTable *table, const GPtrArray *domains, guint count, GRand *random)
{
    for (guint number = 0; number < count; number++) {
        Code *row = coded_append(table);
        for (guint i = 0, rest = number; i < domains->len; i++) {
            const GArray *values = domains->pdata[i];
            const guint choice = random != NULL
                                     ? (guint)g_rand_int_range(random, 0, (gint32)values->len)
                                     : rest % values->len;
            row[i] = g_array_index(values, Code, choice);
            rest /= values->len;
        }
    }
}

gboolean closed_world_add(Examples *examples, Codebook *book, Db *db, const Task *task,
                          guint64 seed, const Notes *notes, GError **error)
{
    g_autoptr(GPtrArray) domains = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    double size = 1;
    for (guint i = 0; i < examples->table->arity; i++) {
        GArray *values = read_domain(book, db, task->domains[i], error);
        if (values == NULL)
            return FALSE;
        g_ptr_array_add(domains, values);
        size *= values->len;
    }

    /* The positives come first, so a tuple that equals one is dropped as a repeat. */
    CodedTable *table = examples->table;
    examples->sampled = size > (double)CLOSED_WORLD_LIMIT + examples->n_positives;
    g_autoptr(GRand) random = examples->sampled ? g_rand_new_with_seed((guint32)seed) : NULL;
    add_tuples(table, domains, examples->sampled ? CLOSED_WORLD_LIMIT : (guint)size, random);
    g_autoptr(CodedIndex) index = coded_index_whole(table);
    CodedTable *distinct = coded_new(table->arity);
    for (guint row = 0; row < table->n_rows; row++) {
        if (coded_find(table, index, coded_row(table, row)) == row)
            coded_append_copy(distinct, coded_row(table, row));
    }
    coded_free(table);
    examples->table = distinct;

    const guint n_negatives = distinct->n_rows - examples->n_positives;
    if (examples->sampled)
        note(notes, NOTE_INFO,
             "no NegativeTable, and the closed world has %.3g tuples: the negatives are a sample "
             "of %u of them, drawn with --seed %u",
             size, n_negatives, (guint)seed);
    else
        note(notes, NOTE_INFO,
             "no NegativeTable: by the closed world, the other %u tuples over the arguments' types "
             "are the negatives",
             n_negatives);
    return n_negatives > 0 ||
           fail_at(
               error, task->positives.place,
               "every tuple of the closed world is positive, so there is nothing to tell apart");
}
