#include "table/question/leaks.h"

#include "base/names.h"
#include "db/types.h"
#include "sqlgen/select.h"

enum { ROWS_PER_CLASS = 5000, LEAST_ROWS = 10, TOLERANCE = 20 };

/* Every word and quoted name. Text in single quotes is a value, and names nothing. */
static GPtrArray *names_in(const char *condition)
{
    g_autoptr(GRegex) token =
        g_regex_new("'(?:[^']|'')*'|`((?:[^`]|``)*)`|\"((?:[^\"]|\"\")*)\"|\\[([^]]*)\\]|([\\w$]+)",
                    0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    GPtrArray *names = g_ptr_array_new();
    for (g_regex_match(token, condition, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        const int group = g_match_info_get_match_count(match) - 1;
        g_autofree char *text = g_match_info_fetch(match, group);
        g_autoptr(GString) name = g_string_new(text);
        g_string_replace(name, group == 1 ? "``" : "\"\"", group == 1 ? "`" : "\"", 0);
        g_autofree char *lower = g_utf8_strdown(name->str, -1);
        if (group > 0)
            g_ptr_array_add(names, (char *)g_intern_string(lower));
    }
    return names;
}

static gboolean is_named(const GPtrArray *names, const char *name)
{
    g_autofree char *lower = g_utf8_strdown(name, -1);
    return name_find(names, lower) >= 0;
}

void leaks_hide_named(const Schema *schema, const char *condition)
{
    g_autoptr(GPtrArray) names = names_in(condition);
    for (guint i = 0; i < schema->members->len; i++) {
        Member *member = schema_member(schema, i);
        for (guint j = 0; j < member->relation->arity &&
                          (i == schema->subject || is_named(names, member->relation->table));
             j++)
            member->hidden[j] |= is_named(names, member->relation->columns[j].name);
    }
}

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

static char *column_list(Dialect dialect, const Schema *schema, const ColumnList *list,
                         const ColumnList *other)
{
    Sql names = sql_new(dialect);
    for (guint i = 0; i < list->count; i++) {
        Column column = schema_member(schema, list->line)->relation->columns[list->columns[i]];
        column_collate(&column,
                       collation_common(column.collation, schema_member(schema, other->line)
                                                              ->relation->columns[other->columns[i]]
                                                              .collation));
        g_autofree char *name = sql_format(dialect, "%I", column.name);
        g_autofree char *value = type_comparable(dialect, &column, name);
        sql_item(&names, ", ", "%s", value);
    }
    return sql_steal(&names);
}

/* The member's rows that belong to some examples of one class. `linked` is set to the share of
 * those examples that have any. */
static Survey *survey_class(const Schema *schema, guint member, const Property *join,
                            const char *filter, double *linked, GError **error)
{
    Relation rows = *schema_member(schema, member)->relation;
    rows.filter = filter;
    *linked = 1;
    if (join == NULL)
        return schema_survey(schema->db, &rows, NULL, ROWS_PER_CLASS, error);

    const Dialect dialect = schema->db->dialect;
    const ColumnList *own = join->columns.line == member ? &join->columns : &join->parent;
    const ColumnList *other = join->columns.line == member ? &join->parent : &join->columns;
    g_autofree char *left = column_list(dialect, schema, own, other);
    g_autofree char *right = column_list(dialect, schema, other, own);
    const Relation *subject = schema_member(schema, schema->subject)->relation;
    g_autofree char *columns = select_column_list(dialect, NULL, subject);
    g_autofree char *examples =
        sql_format(dialect, "(SELECT %s FROM %T WHERE %s LIMIT %u) AS hv_e", columns, rows.schema,
                   subject->table, filter, ROWS_PER_CLASS);
    guint64 n_examples = 0;
    guint64 n_linked = 0;
    if (!db_count(schema->db, &n_examples, error, "SELECT COUNT(*) FROM %s", examples) ||
        !db_count(schema->db, &n_linked, error,
                  "SELECT COUNT(*) FROM %s WHERE (%s) IN (SELECT %s FROM %T AS hv_m)", examples,
                  right, left, rows.schema, rows.table))
        return NULL;
    *linked = (double)n_linked / (double)MAX(n_examples, 1);
    g_autofree char *belongs =
        sql_format(dialect, "(%s) IN (SELECT %s FROM %s)", left, right, examples);
    rows.filter = belongs;
    return schema_survey(schema->db, &rows, NULL, ROWS_PER_CLASS, error);
}

gboolean leaks_find(const Schema *schema, guint member, const Property *join,
                    const Classes *classes, gboolean *leaks, GError **error)
{
    double linked[2] = {0, 0};
    g_autoptr(Survey) negatives =
        survey_class(schema, member, join, classes->filters[0], &linked[0], error);
    g_autoptr(Survey) positives =
        negatives != NULL
            ? survey_class(schema, member, join, classes->filters[1], &linked[1], error)
            : NULL;
    if (positives == NULL)
        return FALSE;
    if (MIN(negatives->n_rows, positives->n_rows) < LEAST_ROWS)
        return TRUE;

    const guint rarer = classes->counts[1] <= classes->counts[0];
    const double sizes[2] = {(double)classes->counts[0], (double)classes->counts[1]};
    /* The column says nothing of the examples that have no such row. */
    const double unexplained = MIN(sizes[0] * (1 - linked[0]), sizes[1] * (1 - linked[1]));
    Evidence evidence = {
        {negatives, positives},
        {sizes[0] * linked[0] / negatives->n_rows, sizes[1] * linked[1] / positives->n_rows},
        0};
    const Member *owner = schema_member(schema, member);
    for (; evidence.column < owner->relation->arity; evidence.column++) {
        const guint modes = owner->modes[evidence.column];
        if (modes != 0 && !(modes & MODE_NEW))
            leaks[evidence.column] |=
                (least_errors(&evidence, &owner->relation->columns[evidence.column], rarer) +
                 unexplained) *
                    TOLERANCE <=
                sizes[rarer];
    }
    return TRUE;
}
