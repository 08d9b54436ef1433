#include "table/agreement.h"

#include <math.h>

#include "db/types.h"
#include "sqlgen/scorecard.h"

enum { CHECKED_EXAMPLES = 100 };

static const double TOLERANCE = 1e-9;

typedef struct {
    const TableExamples *examples;
    Dialect dialect;
    const double *totals;
    guint n_checked;
    guint n_different;
} Comparison;

static gboolean compare_row(Row row, void *data, GError **error G_GNUC_UNUSED)
{
    Comparison *comparison = data;
    const guint example = table_examples_find(comparison->examples, comparison->dialect, row);
    if (example == G_MAXUINT)
        return TRUE;
    comparison->n_checked++;
    const double total = comparison->totals[example];
    const double expected = comparison->examples->amounts != NULL ? total : logistic(total);
    comparison->n_different += fabs(g_ascii_strtod(row.values[row.n_values - 1], NULL) - expected) >
                               TOLERANCE * MAX(fabs(expected), 1);
    return TRUE;
}

gboolean agreement_check(Db *db, const TableExamples *examples, const Scorecard *fitted,
                         const WeightedTheory *written, const Notes *notes, GError **error)
{
    g_autofree char *some =
        table_examples_condition(examples, db->dialect, 0, MIN(examples->count, CHECKED_EXAMPLES));
    Relation own_rows = *examples->task->subject.population;
    Task narrowed = *examples->task;
    own_rows.filter = some;
    narrowed.subject.population = &own_rows;
    g_autofree char *rows = scorecard_rows(db->dialect, &narrowed, written);
    g_autofree char *keys = table_examples_key_list(examples->task, db->dialect, NULL);
    g_autofree char *prediction = type_read(db->dialect, &COMPUTED_COLUMN, PREDICTION_COLUMN);
    g_autofree char *query =
        g_strdup_printf("SELECT %s, %s FROM (%s) AS hv_v", keys, prediction, rows);
    g_autofree double *totals = scorecard_totals(fitted, examples->count);
    Comparison comparison = {examples, db->dialect, totals, 0, 0};
    if (!db_stream(db, query, compare_row, &comparison, error))
        return error_is(*error, ERROR_FAILED) &&
               error_advise(
                   error,
                   "that was the scorecard's query; --no-scorecard publishes only the rules");
    const guint n_asked = MIN(examples->count, CHECKED_EXAMPLES);
    const guint n_missing = n_asked - MIN(comparison.n_checked, n_asked);
    if (comparison.n_different + n_missing > 0)
        note(notes, NOTE_WARNING,
             "the server's recount differs from the scorecard's own predictions for %u of %u rows, "
             "so do not rely on its view: "
             "either the data has changed meanwhile, or a column holds values that are not of its "
             "type, such as text among dates",
             comparison.n_different + n_missing, n_asked);
    return TRUE;
}
