#include "table/engines/passes.h"

#include "base/parallel.h"
#include "fit/kernels.h"

/* Some of the joined rows, in order. */
typedef struct {
    guint32 *rows; /* NULL for all */
    guint count;
} Selection;

static void selection_clear(Selection *selection)
{
    g_free(selection->rows);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Selection, selection_clear)

static inline guint32 row_at(const guint32 *rows, guint position)
{
    return rows != NULL ? rows[position] : position;
}

static void select_members(const double *places, RowTest test, Selection source, Selection *to)
{
    gboolean passes[BIN_LIMIT] = {FALSE};
    passes[(guint)test.value] = TRUE;
    for (guint i = 0; i < test.others.count; i++)
        passes[test.others.values[i]] = TRUE;
    to->count = 0;
    for (guint i = 0; i < source.count; i++) {
        const guint32 row = row_at(source.rows, i);
        if (!isnan(places[row]) && passes[(guint)places[row]])
            to->rows[to->count++] = row;
    }
}

/* `to` may be `from`. */
static void select_rows(Joined *joined, RowTest test, const Selection *from, Selection *to)
{
    const double *values = joined_values(joined, test.field, FALSE);
    const double low =
        test.op == OP_EQUAL || test.op == OP_AT_LEAST ? test.value : -(double)INFINITY;
    const double high = test.op == OP_EQUAL || test.op == OP_LESS || test.op == OP_AT_MOST
                            ? test.value
                            : (double)INFINITY;
    const double except = test.op == OP_LESS || test.op == OP_UNEQUAL ? test.value : (double)NAN;
    const Selection source = *from;
    guint32 *kept = to->rows = to->rows != NULL ? to->rows : g_new0(guint32, source.count + 1);
    if (test.others.count > 0) {
        select_members(values, test, source, to);
        return;
    }
    for (guint i = 0; i < source.count; i++) {
        *kept = row_at(source.rows, i);
        const double value = values[*kept];
        kept += (value >= low) & (value <= high) & (value != except);
    }
    to->count = (guint)(kept - to->rows);
}

typedef struct {
    double sum;
    double least;
    double most;
    guint count;
} Totals;

static void store_totals(const Totals *totals, guint32 example, double *const results[N_FUNCTIONS])
{
    for (Function function = FUNCTION_SUM; totals->count > 0 && function < N_FUNCTIONS;
         function++) {
        if (results[function] != NULL && function <= FUNCTION_AVG)
            results[function][example] = engine_total(function, totals->sum, totals->count);
        else if (results[function] != NULL)
            results[function][example] = function == FUNCTION_MIN ? totals->least : totals->most;
    }
}

/* Fills all the statistics of one field at once, by runs of rows that belong to one example. */
static void fill_statistics(const Joined *joined, Selection selection, const double *values,
                            double *const results[N_FUNCTIONS])
{
    const guint32 *examples = joined->examples;
    for (guint i = 0; i < selection.count;) {
        const guint32 example = examples[row_at(selection.rows, i)];
        double sum = 0;
        double least = INFINITY;
        double most = -INFINITY;
        guint count = 0;
        for (; i < selection.count && examples[row_at(selection.rows, i)] == example; i++) {
            const double value = values[row_at(selection.rows, i)];
            if (isnan(value))
                continue;
            sum += value;
            count++;
            least = value < least ? value : least;
            most = value > most ? value : most;
        }
        store_totals(&(Totals){sum, least, most, count}, example, results);
    }
}

static void fill_count(const Joined *joined, Selection selection, double *results)
{
    for (guint first = 0, end = 0; first < selection.count; first = end) {
        const guint32 example = joined->examples[row_at(selection.rows, first)];
        while (end < selection.count && joined->examples[row_at(selection.rows, end)] == example)
            end++;
        results[example] = end - first;
    }
}

static void fill_distinct(Joined *joined, Selection selection, const Field *field, double *results)
{
    const double *codes = joined_values(joined, field, TRUE);
    const Dictionary *dictionary = codebook_dictionary(joined->copies->setup->examples->book,
                                                       field_column(joined->path, field));
    g_autofree guint32 *seen_by =
        g_new0(guint32, dictionary_size(dictionary)); /* the last example that had it, from 1 */
    for (guint i = 0; i < selection.count; i++) {
        const guint32 row = row_at(selection.rows, i);
        if (isnan(codes[row]) || seen_by[(Code)codes[row]] == joined->examples[row] + 1)
            continue;
        seen_by[(Code)codes[row]] = joined->examples[row] + 1;
        results[joined->examples[row]]++;
    }
}

typedef struct {
    Joined *joined;
    const Measure *measures;
    double *const *values;
    GArray *starts; /* of the runs of measures whose filters differ only in their last test's value,
                       and the end of the last */
} Passes;

static RowTest last_test(const Measure *measure)
{
    return measure->filter.length > 0 ? measure->filter.tests[measure->filter.length - 1]
                                      : (RowTest){0};
}

static gboolean counts_a_category(const Measure *measure)
{
    const RowTest test = last_test(measure);
    return measure->function == FUNCTION_COUNT && test.field != NULL &&
           test.field->kind == FIELD_CATEGORY && test.op == OP_EQUAL && test.others.count == 0;
}

/* Counts each value of a category in one pass. Like fill_next(), it returns the position after
 * those that it has filled. */
static guint fill_category_counts(const Passes *passes, Selection selection, guint first, guint end)
{
    double *results[BIN_LIMIT] = {NULL};
    const double *places =
        joined_values(passes->joined, last_test(&passes->measures[first]).field, FALSE);
    for (; first < end && counts_a_category(&passes->measures[first]) &&
           results[(guint)last_test(&passes->measures[first]).value] == NULL;
         first++)
        results[(guint)last_test(&passes->measures[first]).value] = passes->values[first];
    for (guint i = 0; i < selection.count; i++) {
        const guint32 row = row_at(selection.rows, i);
        double *counts = isnan(places[row]) ? NULL : results[(guint)places[row]];
        if (counts != NULL)
            counts[passes->joined->examples[row]]++;
    }
    return first;
}

static guint fill_next(const Passes *passes, Selection selection, guint first, guint end)
{
    Joined *joined = passes->joined;
    const Measure *measure = &passes->measures[first];
    if (joined->path->parent == NULL) {
        const double *values = joined_values(joined, measure->field, FALSE);
        for (guint row = 0; row < joined->count; row++)
            passes->values[first][joined->examples[row]] = values[row];
    } else if (measure->function == FUNCTION_COUNT) {
        fill_count(joined, selection, passes->values[first]);
    } else if (measure->function == FUNCTION_DISTINCT) {
        fill_distinct(joined, selection, measure->field, passes->values[first]);
    } else {
        double *results[N_FUNCTIONS] = {NULL};
        for (const Measure *next = measure;
             first < end && next->field == measure->field && next->function >= FUNCTION_SUM &&
             results[next->function] == NULL && filter_equal(&next->filter, &measure->filter);
             next++)
            results[next->function] = passes->values[first++];
        fill_statistics(joined, selection, joined_values(joined, measure->field, FALSE), results);
        return first;
    }
    return first + 1;
}

static gboolean fill_run(guint job, guint worker G_GNUC_UNUSED, void *data,
                         GError **error G_GNUC_UNUSED)
{
    const Passes *passes = data;
    const guint end = g_array_index(passes->starts, guint, job + 1);
    guint next = g_array_index(passes->starts, guint, job);
    const Filter *shared = &passes->measures[next].filter;
    g_auto(Selection) common = {NULL, passes->joined->count};
    for (guint i = 0; i + 1 < shared->length; i++)
        select_rows(passes->joined, shared->tests[i], &common, &common);
    g_auto(Selection) own = {NULL, common.count};
    for (const Filter *selected = NULL; next < end;) {
        const Measure *measure = &passes->measures[next];
        if (counts_a_category(measure) && next + 1 < end && counts_a_category(measure + 1)) {
            next = fill_category_counts(passes, common, next, end);
            continue;
        }
        if (measure->filter.length > 0 &&
            (selected == NULL || !filter_equal(selected, &measure->filter)))
            select_rows(passes->joined, last_test(measure), &common, &own);
        selected = &measure->filter;
        next = fill_next(passes, own, next, end);
    }
    for (guint i = g_array_index(passes->starts, guint, job); i < end; i++)
        proxies_hand_on(&passes->joined->proxies, passes->values[i],
                        passes->joined->copies->setup->examples->count);
    return TRUE;
}

static gboolean share_a_run(const Measure *a, const Measure *b)
{
    Filter first = a->filter;
    Filter second = b->filter;
    if (first.length != second.length || last_test(a).field != last_test(b).field)
        return FALSE;
    /* Without a filter there is nothing to share but the pass over one field. */
    if (first.length == 0)
        return a->field == b->field;
    first.length = --second.length;
    return filter_equal(&first, &second);
}

gboolean passes_measure(Joined *joined, const Measure *measures, guint count, double *const *values,
                        GError **error)
{
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(guint));
    for (guint i = 0; i < count; i++) {
        const Measure *measure = &measures[i];
        if (i == 0 || !share_a_run(measure - 1, measure))
            g_array_append_val(starts, i);
        if (measure->field != NULL)
            joined_values(joined, measure->field,
                          joined->path->parent != NULL && measure->function == FUNCTION_DISTINCT);
        for (guint j = 0; j < measure->filter.length; j++)
            joined_values(joined, measure->filter.tests[j].field, FALSE);
    }
    g_array_append_val(starts, count);
    return parallel_for(starts->len - 1, joined->copies->setup->threads, fill_run,
                        &(Passes){joined, measures, values, starts}, error);
}
