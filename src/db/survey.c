#include "db/survey.h"

#include <string.h>

#include "base/census.h"
#include "base/interrupt.h"
#include "db/formula_sql.h"
#include "db/types.h"

enum { SLICES = 10, TEXT_LIMIT = 300 /* characters that are read of a long text */ };

typedef struct {
    Survey *survey;
    const SurveySource *source;
    Dialect dialect;
} Taker;

static Survey *survey_new(guint arity)
{
    Survey *survey = g_new(Survey, 1);
    *survey = (Survey){arity,
                       0,
                       TRUE,
                       g_ptr_array_new(),
                       g_new0(ColumnSurvey, arity),
                       g_string_chunk_new(SURVEY_ROWS)};
    for (guint i = 0; i < arity; i++)
        survey->columns[i].counts = g_hash_table_new(g_str_hash, g_str_equal);
    return survey;
}

void survey_free(Survey *survey)
{
    if (survey == NULL)
        return;
    for (guint i = 0; i < survey->arity; i++)
        g_hash_table_unref(survey->columns[i].counts);
    g_ptr_array_unref(survey->cells);
    g_free(survey->columns);
    g_string_chunk_free(survey->strings);
    g_free(survey);
}

static gboolean take_row(Row row, void *data, GError **error)
{
    const Taker *taker = data;
    Survey *survey = taker->survey;
    for (guint i = 0; i < survey->arity; i++) {
        const Column *column = &taker->source->columns[i];
        ColumnSurvey *seen = &survey->columns[i];
        g_autofree char *stored =
            row.values[i] != NULL ? type_canonical(taker->dialect, column, row.values[i]) : NULL;
        g_autofree char *text = stored != NULL ? column_constant(column, stored) : NULL;
        char *value = text != NULL ? g_string_chunk_insert_const(survey->strings, text) : NULL;
        g_ptr_array_add(survey->cells, value);
        seen->unreadable |=
            row.values[i] != NULL && (value == NULL || !g_utf8_validate(value, -1, NULL));
        seen->n_nulls += value == NULL;
        if (value != NULL) {
            seen->n_bytes += strlen(value);
            g_hash_table_insert(seen->counts, value,
                                GUINT_TO_POINTER(survey_count(survey, i, value) + 1));
        }
    }
    survey->n_rows++;
    return interrupt_check(error);
}

static char *select_all(Dialect dialect, const SurveySource *source, guint characters)
{
    g_auto(Sql) list = sql_new(dialect);
    for (guint i = 0; i < source->arity; i++) {
        const Column *column = &source->columns[i];
        g_autofree char *value = formula_sql(dialect, column, "hv_t");
        g_autofree char *read = type_read(dialect, column, value);
        const gboolean is_long =
            column->type == COLUMN_TEXT && (column->width == 0 || column->width > characters);
        sql_item(&list, ", ", is_long ? "SUBSTR(%s, 1, %u)" : "%s", read, characters);
    }
    return sql_format(dialect, "SELECT %s FROM %s AS hv_t", list.text->str, source->rows);
}

typedef struct {
    const char *query; /* on hv_t, with no WHERE */
    const char *rows;
    RowFunc on_row;
    void *data;
} Reading;

static gboolean take_slices(Db *db, const Reading *reading, const char *key, guint limit,
                            GError **error)
{
    g_autoptr(GPtrArray) range =
        db_rows(db, error, "SELECT MIN(%I), MAX(%I) FROM %s AS hv_t", key, key, reading->rows);
    if (range == NULL)
        return FALSE;
    const double least = g_ascii_strtod(db_cell(range, 0, 0), NULL);
    const double width = (g_ascii_strtod(db_cell(range, 0, 1), NULL) + 1 - least) / SLICES;
    for (guint i = 0; i < SLICES; i++) {
        g_autofree char *from = g_strdup_printf("%.0f", least + i * width);
        g_autofree char *to = g_strdup_printf("%.0f", least + (i + 1) * width);
        g_autofree char *slice = sql_format(
            db->dialect, "%s WHERE hv_t.%I >= %s AND hv_t.%I < %s ORDER BY hv_t.%I LIMIT %u",
            reading->query, key, from, key, to, key, limit / SLICES);
        if (!db_stream(db, slice, reading->on_row, reading->data, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean take_sample(Db *db, const Reading *reading, const char *spread_by, guint limit,
                            gboolean *is_spread, GError **error)
{
    guint64 beyond = 0;
    if (spread_by != NULL &&
        !db_count(db, &beyond, error, "SELECT 1 FROM %s AS hv_t LIMIT 1 OFFSET %u", reading->rows,
                  limit))
        return FALSE;
    *is_spread = beyond != 0;
    g_autofree char *first = sql_format(db->dialect, "%s LIMIT %u", reading->query, limit + 1);
    return *is_spread ? take_slices(db, reading, spread_by, limit, error)
                      : db_stream(db, first, reading->on_row, reading->data, error);
}

Survey *survey_take(Db *db, const SurveySource *source, const char *spread_by, guint limit,
                    GError **error)
{
    g_autoptr(Survey) survey = survey_new(source->arity);
    Taker taker = {survey, source, db->dialect};
    g_autofree char *query = select_all(db->dialect, source, TEXT_LIMIT);
    gboolean is_spread = FALSE;
    if (!take_sample(db, &(Reading){query, source->rows, take_row, &taker}, spread_by, limit,
                     &is_spread, error))
        return NULL;
    survey->complete = !is_spread && survey->n_rows <= limit;
    return g_steal_pointer(&survey);
}

gboolean survey_stream(Db *db, const SurveySource *source, const char *spread_by, RowFunc on_row,
                       void *data, GError **error)
{
    g_autofree char *query = select_all(db->dialect, source, SURVEY_LONG_TEXT);
    gboolean is_spread = FALSE;
    return take_sample(db, &(Reading){query, source->rows, on_row, data}, spread_by, SURVEY_ROWS,
                       &is_spread, error);
}

guint survey_distinct(const Survey *survey, guint column)
{
    return g_hash_table_size(survey->columns[column].counts);
}

guint survey_count(const Survey *survey, guint column, const char *value)
{
    return census_count(survey->columns[column].counts, value);
}

gboolean survey_is_unique(const Survey *survey, guint column)
{
    return survey_distinct(survey, column) == survey->n_rows;
}

GPtrArray *survey_values(const Survey *survey, guint column)
{
    return census_common(survey->columns[column].counts, 0, G_MAXUINT);
}
