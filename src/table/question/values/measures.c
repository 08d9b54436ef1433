/* Values that are computed from a row's dates and numbers. */
#include <math.h>

#include "base/date.h"
#include "schema/dates.h"
#include "schema/kinship.h"
#include "table/question/values/values.h"

enum {
    PAIR_LIMIT = 6, /* of one table */
    TWO_WEEKS = 14,
    TWO_YEARS = 730,
};

static void add(const Discovery *discovery, Member *member, const Formula *formula, guint modes)
{
    const int position = values_add(discovery, member, formula);
    if (position >= 0)
        member->modes[position] = modes;
}

static guint days_spanned(const Survey *survey, guint column)
{
    guint first = G_MAXUINT;
    guint last = 0;
    for (guint row = 0; row < survey->n_rows; row++) {
        const char *cell = survey_cell(survey, row, column);
        const guint day = cell != NULL ? date_day_number(cell) : 0;
        first = day > 0 ? MIN(first, day) : first;
        last = MAX(last, day);
    }
    return last > first ? last - first : 0;
}

/* A month that has come only once is a stretch of the calendar, and no season. */
static void add_calendar(const Discovery *discovery, Member *member, guint column)
{
    const Column date = member->relation->columns[column];
    const guint span = days_spanned(member->survey, column);
    if (span >= TWO_WEEKS)
        add(discovery, member, &(Formula){FORMULA_WEEKDAY, {date}, NULL}, MODE_CONSTANT);
    if (span > 1 && dates_share_of_whole_days(member, column) < 0.5)
        add(discovery, member, &(Formula){FORMULA_HOUR, {date}, NULL}, MODE_THRESHOLD);
    if (span >= TWO_YEARS)
        add(discovery, member, &(Formula){FORMULA_MONTH, {date}, NULL},
            MODE_CONSTANT | MODE_THRESHOLD);
}

/* Whether `a` is mostly the smaller, and so reads as a part of `b`. */
static gboolean is_smaller(const Survey *survey, guint a, guint b)
{
    int lead = 0;
    for (guint row = 0; row < survey->n_rows; row++) {
        const char *cells[] = {survey_cell(survey, row, a), survey_cell(survey, row, b)};
        const double gap =
            cells[0] != NULL && cells[1] != NULL
                ? fabs(g_ascii_strtod(cells[1], NULL)) - fabs(g_ascii_strtod(cells[0], NULL))
                : 0;
        lead += (gap > 0) - (gap < 0);
    }
    return lead != 0 ? lead > 0 : survey_distinct(survey, a) > survey_distinct(survey, b);
}

/* A ratio to such a number jumps from the largest to the least as that passes 0. */
static gboolean changes_sign(const Survey *survey, guint column)
{
    gboolean has_sign[2] = {FALSE, FALSE};
    for (guint row = 0; row < survey->n_rows; row++) {
        const char *cell = survey_cell(survey, row, column);
        const double value = cell != NULL ? g_ascii_strtod(cell, NULL) : 0;
        has_sign[value < 0] |= value != 0;
    }
    return has_sign[0] && has_sign[1];
}

/* Each row of a key-value table has a value for only one key. */
static gboolean is_amount(const Member *member, guint column)
{
    const Column *own = &member->relation->columns[column];
    const Column *read = formula_is(own, FORMULA_NUMBER) ? &own->formula->operands[0] : own;
    return (member->modes[column] & MODE_THRESHOLD) && column_kind(own) == KIND_NUMBER &&
           !formula_is(read, FORMULA_VALUE_FOR);
}

/* With too many pairs none is taken, so that the order of the columns does not decide. */
static void add_pairs(const Discovery *discovery, Member *member)
{
    const Column *columns = member->relation->columns;
    g_autoptr(GArray) pairs = g_array_new(FALSE, FALSE, sizeof(Formula));
    for (guint b = 0; b < member->survey->arity; b++) {
        for (guint a = 0; a < b && is_amount(member, b) && pairs->len <= PAIR_LIMIT; a++) {
            if (!is_amount(member, a) ||
                kinship_of(formula_label(&columns[a]), formula_label(&columns[b])) != KINSHIP_UNIT)
                continue;
            const guint part = is_smaller(member->survey, a, b) ? a : b;
            g_array_append_vals(
                pairs, &(Formula){FORMULA_RATIO, {columns[part], columns[a + b - part]}, NULL}, 1);
        }
    }
    if (pairs->len > PAIR_LIMIT) {
        omissions_add(discovery->omissions, TRUE, member->relation->table,
                      "the ratios and differences of its numbers, of which over %d pairs are alike "
                      "(--exclude the columns that do not matter)",
                      PAIR_LIMIT);
        return;
    }
    for (guint i = 0; i < pairs->len; i++) {
        Formula *pair = &g_array_index(pairs, Formula, i);
        if (!changes_sign(member->survey,
                          (guint)member_column(member, pair->operands[1].name, NULL)))
            add(discovery, member, pair, MODE_THRESHOLD);
        pair->kind = FORMULA_DIFFERENCE;
        add(discovery, member, pair, MODE_THRESHOLD);
    }
}

void values_add_measures(const Discovery *discovery, guint member)
{
    Member *own = schema_member(discovery->schema, member);
    for (guint i = 0; member == discovery->schema->subject && i < own->survey->arity; i++) {
        const Column *column = &own->relation->columns[i];
        if ((own->modes[i] & MODE_THRESHOLD) && column_kind(column) == KIND_DATE &&
            !dates_is_birth(formula_label(column)))
            add_calendar(discovery, own, i);
    }
    add_pairs(discovery, own);
}
