/* A sample of a table's rows, and what it shows of each column. */
#pragma once

#include "base/column.h"
#include "db/query.h"

enum { SURVEY_ROWS = 20000, SURVEY_LONG_TEXT = 65536 };

typedef struct {
    GHashTable *counts; /* how often each value occurs */
    guint n_nulls;
    guint64 n_bytes;
    gboolean unreadable; /* holds a value that is not of its type */
} ColumnSurvey;

typedef struct {
    guint arity;
    guint n_rows;
    gboolean complete; /* the sample is the whole table */
    GPtrArray *cells;  /* row after row; equal values are one pointer */
    ColumnSurvey *columns;
    GStringChunk *strings;
} Survey;

typedef struct {
    const char *rows; /* a table, or a query in parentheses, as SQL text */
    const Column *columns;
    guint arity;
} SurveySource;

/* Reads up to `limit` rows. If the source has more and `spread_by` names a whole-number key, they
 * come from ten places in that key's range; otherwise they are the first. */
Survey *survey_take(Db *db, const SurveySource *source, const char *spread_by, guint limit,
                    GError **error);
void survey_free(Survey *survey);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Survey, survey_free)

/* Passes on the rows of such a sample, with up to SURVEY_LONG_TEXT characters of each text. */
gboolean survey_stream(Db *db, const SurveySource *source, const char *spread_by, RowFunc on_row,
                       void *data, GError **error);

static inline const char *survey_cell(const Survey *survey, guint row, guint column)
{
    return survey->cells->pdata[(gsize)row * survey->arity + column];
}

guint survey_distinct(const Survey *survey, guint column);
guint survey_count(const Survey *survey, guint column, const char *value);
gboolean survey_is_unique(const Survey *survey, guint column);

/* A column's values, the commonest first. */
GPtrArray *survey_values(const Survey *survey, guint column);
