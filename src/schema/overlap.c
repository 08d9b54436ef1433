#include "schema/overlap.h"

#include <math.h>
#include <string.h>

#include "db/types.h"

enum {
    PROBED_VALUES = 200,
    TELLING_BITS = 20,   /* chance would put the values in the key once in 2 to this power */
    LARGE_NUMBER = 3000, /* above counts, ages and years */
    LONG_NUMERAL = 5,    /* text of fewer digits is a small whole number */
};

static const double WHOLE_SHARE = 0.9;

static gboolean means_none(const char *value)
{
    return *value == '\0' || g_str_equal(value, "0") || g_str_equal(value, "-1");
}

static int compare_numbers(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double number_at(const Values *values, guint i)
{
    return g_array_index(values->numbers, double, i);
}

static double common_step(const Values *values)
{
    double step = 0;
    for (guint i = 1; i < values->numbers->len; i++) {
        for (double rest = number_at(values, i) - number_at(values, i - 1); rest >= 1;) {
            const double next = fmod(step, rest);
            step = rest;
            rest = next;
        }
    }
    return MAX(step, 1);
}

Values *values_read(const Schema *schema, guint member, guint position, GError **error)
{
    Member *own = schema_member(schema, member);
    const Survey *survey = member_survey(own, schema->db, error);
    if (survey == NULL)
        return NULL;
    Values *values = g_new(Values, 1);
    *values = (Values){.member = own,
                       .position = position,
                       .n_none = survey->columns[position].n_nulls,
                       .probed = g_ptr_array_new(),
                       .numbers = g_array_new(FALSE, FALSE, sizeof(double))};
    const gboolean is_number = column_kind(&own->relation->columns[position]) == KIND_NUMBER;
    g_autoptr(GPtrArray) all = survey_values(survey, position);
    guint n_varied = 0;
    for (guint i = 0; i < all->len; i++) {
        char *value = all->pdata[i];
        if (means_none(value)) {
            values->n_none += survey_count(survey, position, value);
            continue;
        }
        if (values->count++ % (all->len / PROBED_VALUES + 1) == 0)
            g_ptr_array_add(values->probed, value);
        const gsize length = strlen(value);
        n_varied += length >= (strspn(value, "0123456789") == length ? LONG_NUMERAL : 2);
        if (is_number) {
            const double number = g_ascii_strtod(value, NULL);
            g_array_append_val(values->numbers, number);
        }
    }
    g_array_sort(values->numbers, compare_numbers);
    values->step = common_step(values);
    values->is_varied = !is_number && 2 * n_varied > values->count;
    values->is_flag = all->len == 2 && survey_count(survey, position, "0") > 0 &&
                      survey_count(survey, position, "1") > 0;
    return values;
}

void values_free(Values *values)
{
    if (values == NULL)
        return;
    g_ptr_array_unref(values->probed);
    g_array_unref(values->numbers);
    g_free(values);
}

gboolean overlap_is_serial(const Survey *survey, guint column)
{
    guint n_consecutive = 0;
    for (guint row = 1; row < survey->n_rows && survey_is_unique(survey, column); row++)
        n_consecutive += g_ascii_strtod(survey_cell(survey, row, column), NULL) - 1 ==
                         g_ascii_strtod(survey_cell(survey, row - 1, column), NULL);
    return 2 * n_consecutive > survey->n_rows;
}

/* How many of the numbers are less than `limit`. */
static guint count_below(const Values *values, double limit)
{
    guint low = 0;
    for (guint high = values->numbers->len; low < high;) {
        const guint middle = low + (high - low) / 2;
        if (number_at(values, middle) < limit)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

Overlap overlap_measure(const Values *column, const Values *key)
{
    if (column->count == 0 || key->count == 0)
        return (Overlap){0, FALSE, FALSE};
    const gboolean is_complete = key->member->survey->complete;
    const double used = (double)column->count / key->count;
    const gboolean is_whole = is_complete && used >= WHOLE_SHARE;
    if (column->numbers->len == 0)
        return (Overlap){MIN(used, 1), is_whole, column->is_varied};
    const double least = number_at(column, 0);
    const double most = number_at(column, column->count - 1);
    const guint n_between = count_below(key, most + 1) - count_below(key, least);
    const double span = (double)n_between / key->count;
    /* The chance that a number like the column's, in its range and on its step, is in the key. */
    const double density = n_between / ((most - least) / column->step + 1);
    const gboolean is_sparse = is_complete && n_between > 0 && density <= 0.5 &&
                               -log2(density) * (column->count - 1) >= TELLING_BITS;
    return (Overlap){span, is_whole, is_sparse || (least > LARGE_NUMBER && span >= WHOLE_SHARE)};
}

gboolean overlap_ask(Db *db, const GPtrArray *values, const Relation *parent, guint position,
                     Matches *matches, GError **error)
{
    const Column *key = &parent->columns[position];
    g_auto(Sql) list = sql_new(db->dialect);
    for (guint i = 0; i < values->len; i++) {
        g_autofree char *constant = type_constant(db->dialect, key, values->pdata[i]);
        sql_item(&list, ", ", "%s", constant);
    }
    *matches = (Matches){values->len, 0};
    /* A value that the key's type cannot even hold makes the server complain, and is not in it. A
     * timeout or a lost connection says nothing of the values. */
    g_autoptr(GError) cause = NULL;
    return values->len == 0 ||
           db_count(db, &matches->n_found, &cause,
                    "SELECT COUNT(DISTINCT %I) FROM %T WHERE %I IN (%s)", key->name, parent->schema,
                    parent->table, key->name, list.text->str) ||
           error_is(cause, ERROR_FAILED) || error_pass(error, &cause);
}

gboolean overlap_match_values(Db *db, const Values *column, const Values *key, gboolean collates,
                              Matches *matches, GError **error)
{
    const Survey *survey = key->member->survey;
    const Relation *parent = key->member->relation;
    *matches = (Matches){column->probed->len, 0};
    for (guint i = 0; i < column->probed->len; i++)
        matches->n_found += survey_count(survey, key->position, column->probed->pdata[i]) > 0;
    return matches->n_found == matches->n_probed ||
           (survey->complete &&
            !(collates && parent->columns[key->position].type == COLUMN_TEXT)) ||
           overlap_ask(db, column->probed, parent, key->position, matches, error);
}

/* The column of table `alias`, as SQL that compares with `other`. The caller frees it. */
static char *comparable(Dialect dialect, const char *alias, Column column, const Column *other)
{
    if (column.type == COLUMN_TEXT && column.collation != other->collation)
        column_collate(&column, collation_common(column.collation, other->collation));
    g_autofree char *name = sql_format(dialect, "%s.%I", alias, column.name);
    return type_comparable(dialect, &column, name);
}

gboolean overlap_match_rows(const Schema *schema, const Property *join, Matches *matches,
                            GError **error)
{
    const Dialect dialect = schema->db->dialect;
    const Relation *child = schema_member(schema, join->columns.line)->relation;
    const Relation *parent = schema_member(schema, join->parent.line)->relation;
    g_auto(Sql) columns = sql_new(dialect);
    g_auto(Sql) present = sql_new(dialect);
    g_auto(Sql) same = sql_new(dialect);
    for (guint i = 0; i < join->columns.count; i++) {
        const Column *own = &child->columns[join->columns.columns[i]];
        const Column *key = &parent->columns[join->parent.columns[i]];
        g_autofree char *left = comparable(dialect, "p", *key, own);
        g_autofree char *right = comparable(dialect, "c", *own, key);
        sql_item(&columns, ", ", "%I", own->name);
        sql_item(&present, " AND ", "%I IS NOT NULL", own->name);
        sql_item(&same, " AND ", "%s = %s", left, right);
    }
    g_autoptr(GPtrArray) rows = db_rows(
        schema->db, error,
        "SELECT COUNT(*), SUM(CASE WHEN EXISTS (SELECT 1 FROM %T AS p WHERE %s) THEN 1 ELSE 0 END)"
        " FROM (SELECT DISTINCT * FROM (SELECT %s FROM %T WHERE %s LIMIT %u) AS s LIMIT %u) AS c",
        parent->schema, parent->table, same.text->str, columns.text->str, child->schema,
        child->table, present.text->str, SURVEY_ROWS, PROBED_VALUES);
    if (rows != NULL)
        *matches = (Matches){db_cell_count(rows, 0, 0), db_cell_count(rows, 0, 1)};
    return rows != NULL;
}
