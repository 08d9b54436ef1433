#include "table/sampling.h"

#include <string.h>

#include "base/hash.h"
#include "base/interrupt.h"
#include "db/types.h"
#include "table/question/amounts.h"
#include "table/question/subject.h"

/* A row that may become an example. */
typedef struct {
    guint64 rank; /* the lowest are kept */
    FoldCard card;
    double amount;
    char **cells; /* each column's canonical key, then its spelling */
} Candidate;

typedef struct {
    GArray *candidates;
    guint64 n_rows;
    guint64 highest_rank; /* that can still be kept */
} ClassSample;

typedef struct {
    TableExamples *examples;
    guint limit;
    guint64 seed;
    ClassSample *classes;
    guint64 n_incomplete;
} Sampler;

static void candidate_clear(void *candidate)
{
    g_strfreev(((Candidate *)candidate)->cells);
}

static int compare_ranks(const void *first, const void *second)
{
    const guint64 a = ((const Candidate *)first)->rank;
    const guint64 b = ((const Candidate *)second)->rank;
    return (a > b) - (a < b);
}

static void keep_lowest(ClassSample *sample, guint count)
{
    g_array_sort(sample->candidates, compare_ranks);
    g_array_set_size(sample->candidates, MIN(count, sample->candidates->len));
    if (sample->candidates->len > 0)
        sample->highest_rank =
            g_array_index(sample->candidates, Candidate, sample->candidates->len - 1).rank;
}

/* Most keys are plain whole numbers, which are canonical as they come. */
static gboolean hash_cell(const Sampler *sampler, const Column *column, const char *cell,
                          guint64 *hash, GError **error)
{
    const gboolean plain =
        column->type == COLUMN_INTEGER && *cell > '0' && cell[strspn(cell, "0123456789")] == '\0';
    g_autofree char *key =
        plain ? NULL : codebook_canonical(sampler->examples->book, column, cell, error);
    *hash = plain || key != NULL ? dictionary_key_hash(plain ? cell : key) : 0;
    return plain || key != NULL;
}

/* A row has the key, the spelling of each opaque column of it, any amount, and the class. The
 * amount comes twice: as it is stored, which shows a word, and as a number, which the server does
 * not round. */
static gboolean take_row(Row row, void *data, GError **error)
{
    Sampler *sampler = data;
    const Relation *key = sampler->examples->task->target.relation;
    const char *class = row.values[row.n_values - 1];
    guint64 hashes[ARITY_LIMIT];
    for (guint i = 0; class != NULL && i < key->arity; i++) {
        sampler->n_incomplete += row.values[i] == NULL;
        if (row.values[i] == NULL)
            return TRUE;
        if (!hash_cell(sampler, &key->columns[i], row.values[i], &hashes[i], error))
            return FALSE;
    }
    if (class == NULL)
        return TRUE;
    Candidate candidate = {hash_row(sampler->seed, hashes, key->arity),
                           {0, (guint)g_ascii_strtoull(class, NULL, 10)},
                           0,
                           NULL};
    const Subject *subject = &sampler->examples->task->subject;
    if (subject->value != NULL &&
        !(amounts_parse(subject, row.values[row.n_values - 3], &candidate.amount, error) &&
          amounts_parse(subject, row.values[row.n_values - 2], &candidate.amount, error)))
        return FALSE;
    ClassSample *sample = &sampler->classes[candidate.card.class];
    sample->n_rows++;
    if (candidate.rank > sample->highest_rank)
        return TRUE;
    candidate.card.hash = hash_row(~sampler->seed, hashes, key->arity);
    candidate.cells = g_new0(char *, 2 * (gsize)key->arity + 1);
    for (gsize i = 0, spelling = key->arity; i < key->arity; i++) {
        const gboolean opaque = codebook_is_opaque(sampler->examples->book, &key->columns[i]);
        candidate.cells[2 * i] =
            codebook_canonical(sampler->examples->book, &key->columns[i], row.values[i], NULL);
        candidate.cells[2 * i + 1] = g_strdup(opaque ? row.values[spelling++] : "");
    }
    if (g_array_append_val(sample->candidates, candidate)->len / 2 >= sampler->limit)
        keep_lowest(sample, sampler->limit);
    return interrupt_check(error);
}

static char *query_for(const Task *task, Dialect dialect)
{
    const Relation *key = task->target.relation;
    const Relation *table = task->subject.population;
    g_auto(Sql) spellings = sql_new(dialect);
    for (guint i = 0; i < key->arity; i++) {
        if (!type_key_is_opaque(dialect, &key->columns[i]))
            continue;
        g_autofree char *value = table_examples_key(task, dialect, NULL, i);
        g_autofree char *spelling = type_read_spelling(dialect, &key->columns[i], value);
        sql_add(&spellings, ", %s", spelling);
    }
    if (task->subject.value != NULL) {
        g_autofree char *number = amounts_sql(&task->subject);
        sql_add(&spellings, ", (%s), %s", task->subject.value, number);
    }
    g_autofree char *keys = table_examples_key_list(task, dialect, NULL);
    g_autofree char *class = subject_class_number(task, dialect);
    return sql_format(dialect, "SELECT %s%s, %s FROM %T WHERE (%s)", keys, spellings.text->str,
                      class, table->schema, table->table,
                      table->filter != NULL ? table->filter : "1 = 1");
}

/* The size to which the larger classes are cut, so that all together keep to the limit. */
static guint class_limit(const Sampler *sampler)
{
    guint low = 1;
    for (guint high = sampler->limit; low < high;) {
        const guint middle = high - (high - low) / 2;
        guint64 total = 0;
        for (guint i = 0; i < sampler->examples->n_classes; i++)
            total += MIN(sampler->classes[i].n_rows, middle);
        if (total <= sampler->limit)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

/* The same share of each class. */
static guint class_share(const Sampler *sampler, guint class)
{
    const double all = (double)(sampler->classes[0].n_rows + sampler->classes[1].n_rows);
    return (guint)MAX((double)sampler->classes[class].n_rows / all * sampler->limit + 0.5, 1);
}

static int compare_shuffled(const void *first, const void *second)
{
    const guint64 a = hash_scramble((*(const Candidate *const *)first)->rank);
    const guint64 b = hash_scramble((*(const Candidate *const *)second)->rank);
    return (a > b) - (a < b);
}

static void add_example(TableExamples *examples, const Candidate *candidate)
{
    const Relation *key = examples->task->target.relation;
    bitset_add(examples->members[candidate->card.class], examples->keys->n_rows);
    examples->cards[examples->keys->n_rows] = candidate->card;
    if (examples->amounts != NULL)
        examples->amounts[examples->keys->n_rows] = candidate->amount;
    Code *codes = coded_append(examples->keys);
    for (gsize i = 0; i < key->arity; i++) {
        Dictionary *dictionary = codebook_dictionary(examples->book, &key->columns[i]);
        codes[i] = dictionary_add(dictionary, candidate->cells[2 * i]);
        if (codebook_is_opaque(examples->book, &key->columns[i]))
            dictionary_offer_spelling(dictionary, codes[i], candidate->cells[2 * i + 1]);
    }
}

static void settle(const Sampler *sampler)
{
    TableExamples *examples = sampler->examples;
    const gboolean has_amounts = examples->task->subject.value != NULL;
    const guint common_limit = class_limit(sampler);
    g_autoptr(GPtrArray) kept = g_ptr_array_new();
    for (guint class = 0; class < examples->n_classes; class ++) {
        ClassSample *sample = &sampler->classes[class];
        const guint limit = has_amounts ? class_share(sampler, class) : common_limit;
        if (sample->candidates->len > limit)
            keep_lowest(sample, limit);
        examples->sampled |= sample->n_rows > limit;
        examples->weights[class] = sample->n_rows > limit ? (double)sample->n_rows / limit : 1;
        for (guint i = 0; i < sample->candidates->len; i++)
            g_ptr_array_add(kept, &g_array_index(sample->candidates, Candidate, i));
    }
    g_ptr_array_sort(kept, compare_shuffled);
    examples->count = kept->len;
    examples->cards = g_new(FoldCard, kept->len);
    examples->amounts = has_amounts ? g_new0(double, kept->len) : NULL;
    for (guint class = 0; class < examples->n_classes; class ++)
        examples->members[class] = bitset_new(kept->len);
    for (guint i = 0; i < kept->len; i++)
        add_example(examples, kept->pdata[i]);
    examples->index = coded_index_whole(examples->keys);
}

TableExamples *sampling_read(Db *db, const Task *task, guint limit, guint64 seed,
                             const Notes *notes, GError **error)
{
    const guint n_classes = subject_count_classes(task);
    TableExamples *examples = g_new(TableExamples, 1);
    *examples = (TableExamples){.task = task,
                                .book = codebook_new(db->dialect),
                                .keys = coded_new(task->target.relation->arity),
                                .n_classes = n_classes,
                                .members = g_new0(Bitset *, n_classes),
                                .weights = g_new0(double, n_classes)};
    g_autofree ClassSample *classes = g_new0(ClassSample, n_classes);
    for (guint i = 0; i < n_classes; i++) {
        classes[i] = (ClassSample){g_array_new(FALSE, FALSE, sizeof(Candidate)), 0, G_MAXUINT64};
        g_array_set_clear_func(classes[i].candidates, candidate_clear);
    }
    Sampler sampler = {examples, limit, seed, classes, 0};
    g_autofree char *query = query_for(task, db->dialect);
    if (db_stream(db, query, take_row, &sampler, error))
        settle(&sampler);
    else
        g_clear_pointer(&examples, table_examples_free);
    if (sampler.n_incomplete > 0)
        note(notes, NOTE_WARNING,
             "left out %" G_GUINT64_FORMAT " row%s of %s with a NULL in the key",
             sampler.n_incomplete, plural(sampler.n_incomplete), task->subject.table);
    for (guint i = 0; i < n_classes; i++)
        g_array_unref(classes[i].candidates);
    return examples;
}
