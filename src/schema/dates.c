#include "schema/dates.h"

#include <math.h>
#include <string.h>

#include "base/date.h"
#include "db/capability.h"
#include "schema/naming.h"

enum { FITTING_PERCENT = 95 }; /* of a column's values; real data has a few odd ones */

/* In seconds. A number whose name says nothing must lie in the years of today's applications. */
static const double YEAR_1980 = 315532800;
static const double YEAR_2005 = 1104537600;
static const double YEAR_2038 = 2147483647;
static const double LEAST_MILLISECONDS = 1e11;

gboolean dates_is_revision(const char *name)
{
    return naming_has_part(name, " upd update modified changed edited synced ");
}

gboolean dates_is_birth(const char *name)
{
    return naming_has_part(name, " birth born dob ");
}

gboolean dates_is_planned(const char *name)
{
    return naming_has_part(name, " due duedate deadline planned scheduled promised expected ");
}

gboolean dates_is_named_like_one(const char *name)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);
    return g_regex_match_simple("time|date|stamp|epoch|unix|creat", lower, 0, 0) ||
           naming_has_word(name, " at on ts when since until born ") || dates_is_revision(name);
}

static gboolean is_named_like_a_number(const char *name)
{
    return naming_is_id(name) ||
           naming_has_part(name, " amount total sum count price balance revenue budget gross cost "
                                 "value size bytes population ip hash crc seed mobile tel ");
}

/* 2024010112 is noon on New Year's Day, and would pass for a moment in 2034. */
static gboolean is_date_and_hour(const char *digits)
{
    return g_regex_match_simple("^(19|20)\\d\\d(0[1-9]|1[0-2])([0-2]\\d|3[01])[0-2]\\d$", digits, 0,
                                0);
}

static gboolean holds_unix_time(const Member *member, guint column, gboolean named)
{
    const char *name = member->relation->columns[column].name;
    const gboolean likely = named || dates_is_named_like_one(name);
    if (!named && (likely ? naming_is_id(name) : is_named_like_a_number(name)))
        return FALSE;
    guint n_values = 0;
    guint n_fitting = 0;
    gboolean spelled_out = TRUE;
    for (guint row = 0; row < member->survey->n_rows; row++) {
        const char *cell = survey_cell(member->survey, row, column);
        const double value = cell != NULL ? g_ascii_strtod(cell, NULL) : 0;
        const double seconds = value >= LEAST_MILLISECONDS ? value / 1000 : value;
        if (value == 0)
            continue;
        n_values++;
        n_fitting += seconds >= (likely ? YEAR_1980 : YEAR_2005) && seconds <= YEAR_2038;
        if (100 * (n_values - n_fitting) > (100 - FITTING_PERCENT) * member->survey->n_rows)
            return FALSE;
        spelled_out = spelled_out && is_date_and_hour(cell);
    }
    return !spelled_out && 100 * n_fitting >= FITTING_PERCENT * n_values;
}

/* SQLite takes 31 February as it stands. The formula date() does not, at a price. */
static gboolean is_impossible_day(const char *text)
{
    return strlen(text) >= sizeof "2000-02-31" - 1 && text[4] == '-' &&
           g_regex_match_simple("^\\d{4}-(0[2469]|11)-(29|3[01])", text, 0, 0);
}

static gboolean holds_iso_text(const Member *member, guint column, gboolean named)
{
    guint n_values = 0;
    guint n_fitting = 0;
    for (guint row = 0; row < member->survey->n_rows; row++) {
        const char *cell = survey_cell(member->survey, row, column);
        n_values += cell != NULL && *cell != '\0';
        if (cell != NULL && date_day_number(cell) > 0)
            n_fitting++;
        else if (cell != NULL && !named && is_impossible_day(cell))
            return FALSE;
    }
    return n_values > 0 && 100 * n_fitting >= FITTING_PERCENT * n_values;
}

/* Whether a column of dates has MySQL's zero dates, PostgreSQL's infinity or an empty text. */
static gboolean holds_non_dates(const Member *member, guint column)
{
    for (guint row = 0; row < member->survey->n_rows; row++) {
        const char *cell = survey_cell(member->survey, row, column);
        if (cell != NULL && date_day_number(cell) == 0)
            return TRUE;
    }
    return member->survey->columns[column].unreadable;
}

static DateSource source_of(const Schema *schema, guint position, guint column, gboolean named)
{
    const Member *member = schema_member(schema, position);
    const Column *own = &member->relation->columns[column];
    if (own->verbatim)
        return DATES_CHECKED;
    if (!named && (schema_joins(schema, position, column) || member_has_key(member, column)))
        return DATES_AS_STORED;
    if (column_kind(own) == KIND_DATE && holds_non_dates(member, column))
        return DATES_CHECKED;
    if (column_kind(own) == KIND_NUMBER && holds_unix_time(member, column, named))
        return DATES_FROM_UNIX;
    return own->type == COLUMN_TEXT && !dialect_has(schema->db->dialect, CAPABILITY_DATES) &&
                   holds_iso_text(member, column, named)
               ? DATES_CHECKED
               : DATES_AS_STORED;
}

gboolean dates_recognise(Schema *schema, guint member, int named, GError **error)
{
    Member *own = schema_member(schema, member);
    if (member_survey(own, schema->db, error) == NULL)
        return FALSE;
    gboolean retyped = FALSE;
    for (guint i = 0; i < own->relation->arity; i++) {
        Column *column = &own->relation->columns[i];
        const DateSource source = source_of(schema, member, i, (int)i == named);
        if (source == DATES_AS_STORED)
            continue;
        /* A declared date's survey still holds, unless some values now become NULL. */
        retyped |= !column->verbatim || holds_non_dates(own, i);
        own->reading_modes[i] |= column->verbatim ? 0U : MODE_UNDECLARED_DATE;
        column_read_as_dates(column, source);
    }
    if (retyped)
        g_clear_pointer(&own->survey, survey_free);
    return member_survey(own, schema->db, error) != NULL;
}

/* 0 for a column that cannot date its rows. */
static guint dating_merit(const Member *member, guint column, gboolean is_subject)
{
    const char *name = member->relation->columns[column].name;
    const ColumnSurvey *seen = &member->survey->columns[column];
    const gboolean visible = member->hidden[column] == NULL;
    const gboolean ends =
        dates_is_planned(name) ||
        naming_has_part(
            name,
            " end ended until to thru next expir renew closed return valid cancel deleted churn ");
    if (column_kind(&member->relation->columns[column]) != KIND_DATE || seen->unreadable ||
        2 * seen->n_nulls > member->survey->n_rows || dates_is_revision(name) ||
        dates_is_birth(name) || naming_has_word(name, " last latest lastaccess lastlogin ") ||
        (is_subject && (!visible || ends ||
                        100 * seen->n_nulls > (100 - FITTING_PERCENT) * member->survey->n_rows)))
        return 0;
    const gboolean writes = naming_has_part(name, " creat add added insert logged recorded ");
    const gboolean begins =
        naming_has_part(name, " placed opened issued occurred signed signup joined regist ");
    return 1 + 16 * (guint)visible + 8 * (guint)(seen->n_nulls == 0) + 4 * (guint)!ends +
           2 * (guint)writes + (guint)begins;
}

/* Whether column `a` has the later date in more rows than `b` has. */
static gboolean tends_to_be_later(const Survey *survey, guint a, guint b)
{
    int lead = 0;
    for (guint row = 0; row < survey->n_rows; row++) {
        const char *first = survey_cell(survey, row, a);
        const char *second = survey_cell(survey, row, b);
        if (first != NULL && second != NULL)
            lead += (date_moment(first) > date_moment(second)) -
                    (date_moment(first) < date_moment(second));
    }
    return lead > 0;
}

int dates_dating_column(const Member *member, gboolean is_subject)
{
    int best = -1;
    guint best_merit = 0;
    for (guint i = 0; i < member->relation->arity; i++) {
        const guint merit = dating_merit(member, i, is_subject);
        if (merit > best_merit ||
            (merit > 0 && merit == best_merit &&
             (is_subject ? tends_to_be_later(member->survey, (guint)best, i)
                         : tends_to_be_later(member->survey, i, (guint)best)))) {
            best = (int)i;
            best_merit = merit;
        }
    }
    return best;
}

guint dates_count_candidates(const Member *member)
{
    guint count = 0;
    for (guint i = 0; i < member->relation->arity; i++)
        count += dating_merit(member, i, FALSE) > 0;
    return count;
}

double dates_share_of_whole_days(const Member *member, guint column)
{
    guint n_dates = 0;
    guint n_whole = 0;
    for (guint row = 0; row < member->survey->n_rows; row++) {
        const char *cell = survey_cell(member->survey, row, column);
        const double moment = cell != NULL ? date_moment(cell) : (double)NAN;
        n_dates += (guint)!isnan(moment);
        n_whole += moment == date_moment_day(moment);
    }
    return n_dates > 0 ? (double)n_whole / n_dates : 1;
}
