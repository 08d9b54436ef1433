#include "table/question/leaks.h"

#include <math.h>

#include "base/date.h"
#include "db/formula_sql.h"
#include "sqlgen/relation_sql.h"

enum { ROWS_PER_CLASS = 5000, TOLERANCE = 20, LONGEST_GAP = 30000 /* in days */ };

/* One column in the samples of both classes. */
typedef struct {
    const Survey *surveys[2];
    double weights[2];
    guint column;
} Evidence;

static double mass(const Evidence *evidence, guint label, const char *value)
{
    const Survey *survey = evidence->surveys[label];
    return evidence->weights[label] * (value != NULL ? survey_count(survey, evidence->column, value)
                                                     : survey->columns[evidence->column].n_nulls);
}

static int compare_values(const void *a, const void *b, void *column)
{
    return column_compare(column, *(const char *const *)a, *(const char *const *)b);
}

/* The errors of the best rule that looks at this column alone: a threshold, or a set of values. A
 * value that occurs once proves nothing, and is taken for the commoner class. */
static double least_errors(const Evidence *evidence, const Column *column, guint rarer)
{
    g_autoptr(GPtrArray) values = survey_values(evidence->surveys[0], evidence->column);
    g_autoptr(GPtrArray) more = survey_values(evidence->surveys[1], evidence->column);
    for (guint i = 0; i < more->len; i++) {
        if (mass(evidence, 0, more->pdata[i]) == 0)
            g_ptr_array_add(values, more->pdata[i]);
    }
    g_ptr_array_sort_with_data(values, compare_values, (void *)column);

    double totals[2] = {0, 0};
    double by_value = 0;
    for (guint i = 0; i < values->len; i++) {
        const double masses[2] = {mass(evidence, 0, values->pdata[i]),
                                  mass(evidence, 1, values->pdata[i])};
        by_value +=
            masses[rarer] == evidence->weights[rarer] ? masses[rarer] : MIN(masses[0], masses[1]);
        totals[0] += masses[0];
        totals[1] += masses[1];
    }
    double below[2] = {0, 0};
    double least = by_value;
    for (guint i = 0; i < values->len && column_is_ordered(column); i++) {
        below[0] += mass(evidence, 0, values->pdata[i]);
        below[1] += mass(evidence, 1, values->pdata[i]);
        const double errors = MIN(below[0] + totals[1] - below[1], below[1] + totals[0] - below[0]);
        least = MIN(least, errors);
    }
    return least + MIN(mass(evidence, 0, NULL), mass(evidence, 1, NULL));
}

/* By row of both samples, the column's number or its day; NaN for NULL. */
static double *magnitudes_of(const Evidence *evidence, const Column *column, guint position)
{
    double *values = g_new0(double, evidence->surveys[0]->n_rows + evidence->surveys[1]->n_rows);
    for (guint label = 0, place = 0; label < 2; label++) {
        for (guint row = 0; row < evidence->surveys[label]->n_rows; row++, place++) {
            const char *cell = survey_cell(evidence->surveys[label], row, position);
            values[place] = cell == NULL                       ? (double)NAN
                            : column_kind(column) == KIND_DATE ? date_day_number(cell)
                                                               : g_ascii_strtod(cell, NULL);
        }
    }
    return values;
}

/* The errors of the best threshold on b - a. A gap counts as at most `reach`, and as a whole
 * number. `lead` is set to how much more often b is the larger than the smaller. */
static double gap_errors(const Evidence *evidence, const double *a, const double *b, guint reach,
                         int *lead)
{
    const gsize n_gaps = 2 * (gsize)reach + 1;
    g_autofree double *masses = g_new0(double, 2 * (n_gaps + 1)); /* by gap and class; NULL last */
    double totals[2] = {0, 0};
    *lead = 0;
    for (guint label = 0, place = 0; label < 2; label++) {
        for (guint row = 0; row < evidence->surveys[label]->n_rows; row++, place++) {
            const double gap = b[place] - a[place];
            const double whole = CLAMP(gap > 0 ? ceil(gap) : floor(gap), -(double)reach, reach);
            masses[2 * (isnan(gap) ? n_gaps : (gsize)(whole + reach)) + label] +=
                evidence->weights[label];
            totals[label] += isnan(gap) ? 0 : evidence->weights[label];
            *lead += (gap > 0) - (gap < 0);
        }
    }
    double below[2] = {0, 0};
    double least = G_MAXDOUBLE;
    for (gsize gap = 0; gap < n_gaps; gap++) {
        below[0] += masses[2 * gap];
        below[1] += masses[2 * gap + 1];
        least = MIN(least, MIN(below[0] + totals[1] - below[1], below[1] + totals[0] - below[0]));
    }
    return least + MIN(masses[2 * n_gaps], masses[2 * n_gaps + 1]);
}

/* Of two dates the later is the outcome. Of two numbers either may be. */
static void find_pairs(const LeakSearch *search, const Evidence *evidence, double tolerated,
                       Leak *leaks)
{
    const Member *member = schema_member(search->schema, search->member);
    const Column *columns = member->relation->columns;
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    for (guint b = 0; b < member->relation->arity; b++) {
        const gboolean is_date = column_kind(&columns[b]) == KIND_DATE;
        const gboolean wanted =
            !leaks[b].found && (is_date || search->computed) &&
            (member->modes[b] & (is_date ? MODE_THRESHOLD | MODE_DATED : MODE_THRESHOLD));
        g_ptr_array_add(values, wanted ? magnitudes_of(evidence, &columns[b], b) : NULL);
        for (guint a = 0; wanted && a < b; a++) {
            int lead = 0;
            if (values->pdata[a] == NULL || column_kind(&columns[a]) != column_kind(&columns[b]) ||
                gap_errors(evidence, values->pdata[a], values->pdata[b], is_date ? LONGEST_GAP : 1,
                           &lead) > tolerated)
                continue;
            if (!is_date || lead >= 0)
                leaks[b] = (Leak){TRUE, columns[a].name};
            if (!is_date || lead < 0)
                leaks[a] = (Leak){TRUE, columns[b].name};
        }
    }
}

/* A column of one side of a join, as it is compared with the other side's. */
static char *join_value(const Schema *schema, const char *alias, const ColumnList *list,
                        const ColumnList *other, guint position)
{
    const Dialect dialect = schema->db->dialect;
    Column column = schema_member(schema, list->line)->relation->columns[list->columns[position]];
    const Relation *far = schema_member(schema, other->line)->relation;
    column_collate(&column, collation_common(column.collation,
                                             far->columns[other->columns[position]].collation));
    return formula_sql(dialect, &column, alias);
}

/* Which of a class's rows are looked at. */
typedef struct {
    const char *filter;
    guint64 count;
    gboolean from_end;
} Stretch;

/* "WHERE ... LIMIT ...", on the subject's table. */
static char *pick_rows(const LeakSearch *search, const Stretch *stretch)
{
    const Relation *subject = schema_member(search->schema, search->schema->subject)->relation;
    Sql rest = sql_new(search->schema->db->dialect);
    sql_add(&rest, "WHERE %s", stretch->filter);
    for (guint i = 0; stretch->from_end && i < search->key->count; i++)
        sql_add(&rest, "%s%T.%I DESC", i == 0 ? " ORDER BY " : ", ", subject->schema,
                subject->table, subject->columns[search->key->columns[i]].name);
    sql_add(&rest, " LIMIT %u", ROWS_PER_CLASS);
    return sql_steal(&rest);
}

/* "FROM ...", for the pairs of a row of the member, hv_m, and one of some examples, hv_e. The limit
 * also makes the server copy the examples, and index the copy. */
static char *pairs_source(const LeakSearch *search, const char *picked)
{
    const Schema *schema = search->schema;
    const Dialect dialect = schema->db->dialect;
    const Property *join = search->join;
    const ColumnList *own = join->columns.line == search->member ? &join->columns : &join->parent;
    const ColumnList *other = own == &join->columns ? &join->parent : &join->columns;
    const Relation *subject = schema_member(schema, schema->subject)->relation;
    g_auto(Sql) columns = sql_new(dialect);
    g_auto(Sql) on = sql_new(dialect);
    for (guint i = 0; i < search->key->count; i++)
        sql_item(&columns, ", ", "%I AS k%u", subject->columns[search->key->columns[i]].name, i);
    for (guint i = 0; i < own->count; i++) {
        g_autofree char *near = join_value(schema, NULL, other, own, i);
        g_autofree char *far = join_value(schema, "hv_m", own, other, i);
        sql_add(&columns, ", %s AS j%u", near, i);
        sql_item(&on, " AND ", "%s = hv_e.j%u", far, i);
    }
    if (search->dated != NULL) {
        g_autofree char *as_of = formula_sql(dialect, search->as_of, NULL);
        g_autofree char *dated = formula_sql(dialect, search->dated, "hv_m");
        sql_add(&columns, ", %s AS moment", as_of);
        sql_add(&on, " AND %s < hv_e.moment", dated);
    }
    return sql_format(dialect, "FROM %T AS hv_m JOIN (SELECT %s FROM %T %s) AS hv_e ON %s",
                      schema_member(schema, search->member)->relation->schema,
                      schema_member(schema, search->member)->relation->table, columns.text->str,
                      subject->schema, subject->table, picked, on.text->str);
}

/* The member's rows that belong to some examples of one class. `linked` is set to the share of
 * those examples that have any. */
static Survey *survey_class(const LeakSearch *search, const Stretch *stretch, double *linked,
                            GError **error)
{
    Db *db = search->schema->db;
    Relation rows = *schema_member(search->schema, search->member)->relation;
    g_autofree char *picked = pick_rows(search, stretch);
    *linked = 1;
    if (search->join == NULL) {
        g_autofree char *own = relation_sql_stored_columns(db->dialect, &rows);
        g_autofree char *query =
            sql_format(db->dialect, "SELECT %s FROM %T %s", own, rows.schema, rows.table, picked);
        rows.query = query;
        return schema_survey(db, &rows, NULL, ROWS_PER_CLASS, error);
    }

    g_autofree char *pairs = pairs_source(search, picked);
    g_auto(Sql) key = sql_new(db->dialect);
    for (guint i = 0; i < search->key->count; i++)
        sql_item(&key, ", ", "hv_e.k%u", i);
    guint64 n_linked = 0;
    if (!db_count(db, &n_linked, error, "SELECT COUNT(*) FROM (SELECT DISTINCT %s %s) AS hv_t",
                  key.text->str, pairs))
        return NULL;
    *linked = (double)n_linked / (double)MIN(stretch->count, ROWS_PER_CLASS);
    g_autofree char *columns = relation_sql_comparable_columns(db->dialect, "hv_m", &rows);
    /* A parent counts once, or each of its values would seem to recur with one label. */
    const gboolean is_parent = search->join->parent.line == search->member;
    g_autofree char *query =
        g_strconcat(is_parent ? "SELECT DISTINCT " : "SELECT ", columns, " ", pairs, NULL);
    rows.query = query;
    return schema_survey(db, &rows, NULL, ROWS_PER_CLASS, error);
}

static gboolean find_at_one_end(const LeakSearch *search, const Classes *classes, gboolean from_end,
                                Leak *leaks, GError **error)
{
    const Schema *schema = search->schema;
    const Member *owner = schema_member(schema, search->member);
    for (guint i = 0; i < owner->relation->arity; i++)
        leaks[i] = (Leak){FALSE, NULL};
    double linked[2] = {0, 0};
    g_autoptr(Survey) negatives = survey_class(
        search, &(Stretch){classes->filters[0], classes->counts[0], from_end}, &linked[0], error);
    g_autoptr(Survey) positives =
        negatives != NULL
            ? survey_class(search, &(Stretch){classes->filters[1], classes->counts[1], from_end},
                           &linked[1], error)
            : NULL;
    if (positives == NULL)
        return FALSE;
    if (MIN(negatives->n_rows, positives->n_rows) < LEAK_LEAST_ROWS)
        return TRUE;

    const guint rarer = classes->counts[1] <= classes->counts[0];
    const double sizes[2] = {(double)classes->counts[0], (double)classes->counts[1]};
    /* The column says nothing of the examples that have no such row. */
    const double unexplained = MIN(sizes[0] * (1 - linked[0]), sizes[1] * (1 - linked[1]));
    Evidence evidence = {
        {negatives, positives},
        {sizes[0] * linked[0] / negatives->n_rows, sizes[1] * linked[1] / positives->n_rows},
        0};
    const double tolerated = sizes[rarer] / TOLERANCE - unexplained;
    for (; evidence.column < owner->relation->arity; evidence.column++) {
        const guint modes = owner->modes[evidence.column];
        leaks[evidence.column].found =
            modes != 0 && !(modes & MODE_NEW) &&
            least_errors(&evidence, &owner->relation->columns[evidence.column], rarer) <= tolerated;
    }
    if (search->join == NULL)
        find_pairs(search, &evidence, tolerated, leaks);
    return TRUE;
}

/* The first rows of a large class are often its oldest. Beside a rare class, whose rows are of all
 * ages, any column that has changed over the years would pass for a leak. So the last rows must
 * agree. */
gboolean leaks_find(const LeakSearch *search, const Classes *classes, Leak *leaks, GError **error)
{
    const guint arity = schema_member(search->schema, search->member)->relation->arity;
    if (!find_at_one_end(search, classes, FALSE, leaks, error))
        return FALSE;
    gboolean any = FALSE;
    for (guint i = 0; i < arity; i++)
        any |= leaks[i].found;
    if (!any || MAX(classes->counts[0], classes->counts[1]) <= ROWS_PER_CLASS)
        return TRUE;
    Leak again[ARITY_LIMIT] = {{FALSE, NULL}};
    if (!find_at_one_end(search, classes, TRUE, again, error))
        return FALSE;
    for (guint i = 0; i < arity; i++)
        leaks[i].found &= again[i].found;
    return TRUE;
}
