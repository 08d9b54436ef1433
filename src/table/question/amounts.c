#include "table/question/amounts.h"

#include <math.h>
#include <string.h>

#include "base/number.h"

#define NO_LIMIT "9223372036854775807"

static const Subject COMPUTED = {.value = "hv_number"};

enum { OUTLIER_LEAST_ROWS = 100, SHOWN_CHARACTERS = 40 };

static const double LARGEST_AMOUNT =
    1e30; /* beyond it a weight is no decimal constant of MySQL's */

char *amounts_sql(const Subject *subject)
{
    return g_strconcat("((", subject->value, ") * 1e0)", NULL);
}

const char *amounts_condition(const Subject *subject, double cut)
{
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    g_autofree char *value = amounts_sql(subject);
    g_autofree char *condition =
        g_strconcat(value, " > ", g_ascii_formatd(number, sizeof number, "%.16e", cut), NULL);
    return g_intern_string(condition);
}

gboolean amounts_parse(const Subject *subject, const char *text, double *amount, GError **error)
{
    char *end = NULL;
    *amount = g_ascii_strtod(text, &end);
    if (end != text && *end == '\0' && fabs(*amount) < LARGEST_AMOUNT)
        return TRUE;
    g_autofree char *shown = g_utf8_make_valid(text, (gssize)strnlen(text, SHOWN_CHARACTERS));
    fail(error, ERROR_INPUT, "--value needs numbers below %g, and %s is '%s' in some row",
         LARGEST_AMOUNT, subject->value, shown);
    return error_advise(error,
                        "--class predicts a category, and --train-where can leave such rows out");
}

/* One row of aggregates over hv_value and hv_number, its amounts_sql(), in the rows that may be
 * examples. The value may be a costly subquery, and the limit keeps a server from computing it
 * again for each aggregate. */
static GPtrArray *aggregate(Db *db, const Subject *subject, const Relation *table, const char *list,
                            GError **error)
{
    g_autofree char *number = amounts_sql(subject);
    g_autoptr(GError) cause = NULL;
    GPtrArray *rows = db_rows(db, &cause,
                              "SELECT %s FROM (SELECT (%s) AS hv_value, %s AS hv_number FROM %T "
                              "WHERE (%s) AND %s LIMIT " NO_LIMIT ") AS hv_t",
                              list, subject->value, number, table->schema, table->table,
                              subject->where != NULL ? subject->where : "1 = 1",
                              subject->teaching != NULL ? subject->teaching : "1 = 1");
    if (error_is(cause, ERROR_FAILED))
        fail(error, ERROR_INPUT, "the server refuses the value or a condition on %s: %s",
             table->table, cause->message);
    else if (rows == NULL)
        error_pass(error, &cause);
    return rows;
}

static double number_at(const GPtrArray *rows, guint column)
{
    return db_cell(rows, 0, column) != NULL ? g_ascii_strtod(db_cell(rows, 0, column), NULL) : 0;
}

static gboolean read_range(Db *db, const Subject *subject, const Relation *table, Amounts *amounts,
                           GError **error)
{
    enum { ROWS, COUNT, FIRST, LAST, LEAST, MOST, MEAN };
    g_autofree char *value = amounts_sql(&COMPUTED);
    g_autofree char *list = g_strdup_printf(
        "COUNT(*), COUNT(%s), MIN(hv_value), MAX(hv_value), MIN(%s), MAX(%s), AVG(%s)", value,
        value, value, value);
    g_autoptr(GPtrArray) rows = aggregate(db, subject, table, list, error);
    if (rows == NULL)
        return FALSE;
    *amounts = (Amounts){.count = db_cell_count(rows, 0, COUNT),
                         .n_nulls = db_cell_count(rows, 0, ROWS) - db_cell_count(rows, 0, COUNT),
                         .least = number_at(rows, LEAST),
                         .most = number_at(rows, MOST),
                         .mean = number_at(rows, MEAN)};
    /* A server makes numbers of dates and words too, so the ends are read as they are stored. */
    double end = 0;
    for (guint i = FIRST; amounts->count > 0 && i <= LAST; i++) {
        if (!amounts_parse(subject, db_cell(rows, 0, i), &end, error))
            return FALSE;
    }
    return amounts->least < amounts->most ||
           fail(error, ERROR_INPUT,
                "%s is %s row of %s that may teach, so there is nothing to predict", subject->value,
                amounts->count > 0 ? "the same in every" : "a number in no", table->table);
}

gboolean amounts_read(Db *db, const Subject *subject, const Relation *table, Amounts *amounts,
                      GError **error)
{
    if (!read_range(db, subject, table, amounts, error))
        return FALSE;
    g_autofree char *value = amounts_sql(&COMPUTED);
    g_autofree char *mean = number_from_double(amounts->mean);
    const char *above = amounts_condition(&COMPUTED, amounts->mean);
    g_autofree char *list = g_strdup_printf("AVG(CASE WHEN NOT (%s) THEN %s END), AVG(CASE WHEN %s "
                                            "THEN %s END), SUM((%s - (%s)) * (%s - (%s)))",
                                            above, value, above, value, value, mean, value, mean);
    g_autoptr(GPtrArray) rows = aggregate(db, subject, table, list, error);
    if (rows == NULL)
        return FALSE;
    amounts->lower_mean = number_at(rows, 0);
    amounts->upper_mean = number_at(rows, 1);
    amounts->squares = number_at(rows, 2);
    return TRUE;
}

void amounts_review(const Amounts *amounts, const Subject *subject, const Notes *notes)
{
    if (amounts->n_nulls > 0)
        note(notes, NOTE_WARNING,
             "%s is NULL in %" G_GUINT64_FORMAT
             " row%s, which teach nothing; if that means 0, ask for COALESCE(%s, 0)",
             subject->value, amounts->n_nulls, plural(amounts->n_nulls), subject->value);
    const double furthest = amounts->most - amounts->mean >= amounts->mean - amounts->least
                                ? amounts->most
                                : amounts->least;
    if (amounts->count >= OUTLIER_LEAST_ROWS &&
        4 * pow(furthest - amounts->mean, 2) > amounts->squares)
        note(notes, NOTE_WARNING,
             "%s is %.12g in some row, so far from the rest that it sways the mean, the weights "
             "and the error; --train-where can leave it out",
             subject->value, furthest);
}
