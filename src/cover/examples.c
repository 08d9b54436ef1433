#include "cover/examples.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"

void examples_free(Examples *examples)
{
    if (examples != NULL)
        coded_free(examples->table);
    g_free(examples);
}

static gboolean holds_null(const CodedTable *table, guint row)
{
    for (guint i = 0; i < table->arity; i++) {
        if (coded_row(table, row)[i] == CODE_NULL)
            return TRUE;
    }
    return FALSE;
}

/* Appends the distinct rows of an example table. */
static gboolean read_table(Examples *examples, Codebook *book, Db *db, const ExampleSource *source,
                           const Notes *notes, GError **error)
{
    const Reading reading = {.relation = source->relation};
    g_autoptr(CodedTable) rows = codebook_read(book, db, &reading, error);
    if (rows == NULL)
        return FALSE;
    g_autoptr(CodedIndex) index = coded_index_whole(rows);
    const guint before = examples->table->n_rows;
    guint n_incomplete = 0;
    for (guint row = 0; row < rows->n_rows; row++) {
        if (holds_null(rows, row))
            n_incomplete++;
        else if (coded_find(rows, index, coded_row(rows, row)) == row)
            coded_append_copy(examples->table, coded_row(rows, row));
    }
    if (n_incomplete > 0)
        note(notes, NOTE_WARNING, "left out %u row%s of %s with a NULL, which no rule can cover",
             n_incomplete, plural(n_incomplete), source->relation->table);
    return examples->table->n_rows > before ||
           fail_at(error, source->place, "the example table %s is empty", source->relation->table);
}

static void warn_of_contradictions(const Examples *examples, Codebook *book, const Relation *target,
                                   const Notes *notes)
{
    CodedTable positives = *examples->table;
    positives.n_rows = examples->n_positives;
    g_autoptr(CodedIndex) index = coded_index_whole(&positives);
    g_autoptr(GString) first = g_string_new(NULL);
    guint count = 0;
    for (guint example = examples->n_positives; example < examples->table->n_rows; example++) {
        const Code *row = coded_row(examples->table, example);
        if (coded_find(&positives, index, row) == G_MAXUINT || count++ > 0)
            continue;
        for (guint i = 0; i < positives.arity; i++) {
            g_autofree char *value = codebook_constant(book, &target->columns[i], row[i]);
            g_string_append_printf(first, "%s%s", i > 0 ? ", " : "", value);
        }
    }
    if (count > 0)
        note(notes, NOTE_WARNING, "%u example%s listed as both positive and negative, such as (%s)",
             count, count == 1 ? " is" : "s are", first->str);
}

Examples *examples_read(Codebook *book, Db *db, const Task *task, const Notes *notes,
                        GError **error)
{
    const Relation *target = task->target.relation;
    g_autoptr(Examples) examples = g_new0(Examples, 1);
    examples->table = coded_new(target->arity);
    for (guint i = 0; i < target->arity; i++)
        examples->dictionaries[i] = codebook_dictionary(book, &target->columns[i]);

    if (!read_table(examples, book, db, &task->positives, notes, error))
        return NULL;
    examples->n_positives = examples->table->n_rows;
    if (task->negatives.relation == NULL)
        return g_steal_pointer(&examples);
    if (!read_table(examples, book, db, &task->negatives, notes, error))
        return NULL;
    warn_of_contradictions(examples, book, target, notes);
    return g_steal_pointer(&examples);
}

guint64 examples_hash(const Examples *examples, guint example, guint64 seed)
{
    guint64 values[ARITY_LIMIT];
    for (guint i = 0; i < examples->table->arity; i++)
        values[i] =
            dictionary_hash(examples->dictionaries[i], coded_row(examples->table, example)[i]);
    return hash_row(seed, values, examples->table->arity);
}

static int compare_hashes(const void *a, const void *b)
{
    return (*(const guint64 *)a > *(const guint64 *)b) -
           (*(const guint64 *)a < *(const guint64 *)b);
}

/* The highest hash among the `count` lowest of the examples from `first` up to `end`. */
static guint64 hash_cutoff(const guint64 *hashes, guint first, guint end, guint count)
{
    g_autofree guint64 *sorted = g_memdup2(hashes + first, (end - first) * sizeof *hashes);
    qsort(sorted, end - first, sizeof *sorted, compare_hashes);
    return sorted[CLAMP(count, 1, end - first) - 1];
}

void examples_thin(Examples *examples, guint size, guint64 seed)
{
    CodedTable *table = examples->table;
    const guint n_all = table->n_rows;
    const guint n_positives = examples->n_positives;
    if (size >= n_all)
        return;
    g_autofree guint64 *hashes = g_new(guint64, n_all);
    for (guint i = 0; i < n_all; i++)
        hashes[i] = hash_scramble(examples_hash(examples, i, seed));
    const guint share = (guint)(((guint64)size * n_positives + n_all / 2) / n_all);
    const guint64 positive_cutoff = hash_cutoff(hashes, 0, n_positives, share);
    const guint64 negative_cutoff = hash_cutoff(hashes, n_positives, n_all, size - share);
    table->n_rows = examples->n_positives = 0;
    for (guint i = 0; i < n_all; i++) {
        if (hashes[i] > (i < n_positives ? positive_cutoff : negative_cutoff))
            continue;
        memmove(coded_append(table), coded_row(table, i), table->arity * sizeof(Code));
        examples->n_positives += i < n_positives;
    }
    examples->thinned = TRUE;
}
