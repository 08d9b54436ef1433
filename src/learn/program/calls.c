#include "learn/program/calls.h"

#include <string.h>

#include "base/names.h"
#include "learn/sample.h"

enum { POSITIVE_LIMIT = 1000, NEGATIVE_LIMIT = 200000, BARREN_LIMIT = 64 };

void calls_free(Calls *calls)
{
    coded_free(calls->table);
    coded_free(calls->negatives);
    coded_index_free(calls->negative_index);
    g_free(calls);
}

/* The first row of the table that agrees with `row` but for one column, or the number of rows. */
static guint find_inputs(const CodedTable *table, const Code *row, guint output)
{
    Code key[CALL_ARITY_LIMIT];
    memcpy(key, row, table->arity * sizeof(Code));
    key[output] = CODE_ABSENT;
    guint found = 0;
    while (found < table->n_rows && !coded_matches(coded_row(table, found), key, table->arity))
        found++;
    return found;
}

static gboolean is_determined(const CodedTable *positives, guint output)
{
    for (guint row = 0; row < positives->n_rows; row++) {
        if (find_inputs(positives, coded_row(positives, row), output) != row)
            return FALSE;
    }
    return TRUE;
}

/* The last argument that the others determine, and that a recursive call may bring. */
static gboolean find_output(const Task *task, Calls *calls)
{
    for (calls->output = calls->table->arity; calls->output-- > 0;) {
        if ((task->target.arguments[calls->output].modes & MODE_NEW) &&
            is_determined(calls->table, calls->output))
            return TRUE;
    }
    return FALSE;
}

/* Adds calls that have no output, from the first few negatives of `order` that are in `among`. */
static void add_barren(Calls *calls, const Cover *cover, const GArray *order, const Bitset *among)
{
    enum { TRIED_LIMIT = 4000 };
    const guint end = calls->table->n_rows + BARREN_LIMIT;
    for (guint i = calls->n_positives, n_tried = 0;
         i < order->len && n_tried < TRIED_LIMIT && calls->table->n_rows < end; i++) {
        const guint example = g_array_index(order, guint, i);
        if (!bitset_has(among, example))
            continue;
        n_tried++;
        const Code *row = cover_example(cover, example);
        if (find_inputs(calls->table, row, calls->output) == calls->table->n_rows)
            coded_append_copy(calls->table, row)[calls->output] = CODE_NULL;
    }
}

Calls *calls_new(const RuleSearch *search, const Bitset *suspects, const char **limit)
{
    const Cover *cover = search->cover;
    const Counts counts = cover_counts(cover, search->window.examples);
    const guint arity = search->task->target.relation->arity;
    if (arity < 2)
        return NULL;
    if (arity > CALL_ARITY_LIMIT || counts.positives > POSITIVE_LIMIT ||
        counts.negatives > NEGATIVE_LIMIT) {
        *limit = name_phrase("that search takes up to %d arguments, %d positives and %d negatives",
                             CALL_ARITY_LIMIT, POSITIVE_LIMIT, NEGATIVE_LIMIT);
        return NULL;
    }
    g_autoptr(Calls) calls = g_new(Calls, 1);
    *calls = (Calls){0, coded_new(arity), counts.positives, coded_new(arity), NULL};
    g_autoptr(GArray) order =
        sample_shuffle(cover, search->window.examples, search->settings->seed);
    for (guint i = 0; i < order->len; i++)
        coded_append_copy(i < counts.positives ? calls->table : calls->negatives,
                          cover_example(cover, g_array_index(order, guint, i)));
    if (!find_output(search->task, calls))
        return NULL;
    calls->negative_index = coded_index_whole(calls->negatives);
    add_barren(calls, cover, order, suspects);
    add_barren(calls, cover, order, search->window.examples);
    return g_steal_pointer(&calls);
}

static gboolean is_negative(const Calls *calls, guint call, Code output)
{
    Code row[CALL_ARITY_LIMIT];
    memcpy(row, coded_row(calls->table, call), calls->table->arity * sizeof(Code));
    row[calls->output] = output;
    return output == CODE_ABSENT ||
           coded_find(calls->negatives, calls->negative_index, row) != G_MAXUINT;
}

void calls_judge(const Calls *calls, const Code *outputs, Bitset *right, Bitset *wrong)
{
    for (guint call = 0; call < calls->table->n_rows; call++) {
        if (outputs[call] == CODE_NULL)
            continue;
        if (outputs[call] == coded_row(calls->table, call)[calls->output])
            bitset_add(right, call);
        else if (call < calls->n_positives || is_negative(calls, call, outputs[call]))
            bitset_add(wrong, call);
    }
}
