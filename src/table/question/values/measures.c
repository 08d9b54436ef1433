/* Values that are computed from a row's dates and numbers. */
#include <math.h>

#include "base/date.h"
#include "schema/dates.h"
#include "schema/naming.h"
#include "table/question/values/values.h"

enum {
    PAIR_LIMIT = 6, /* of one table */
    TWO_WEEKS = 14,
    TWO_YEARS = 730,
};

/* Two numbers may be set against each other if their names put them in one of these families. */
static const char *const FAMILIES[] = {
    " amount balance budget charge charges cost credit debt deposit discount fee income limit paid "
    "payment payments price profit rent revenue salary spend spent subtotal tax total ",
    " available capacity ordered qty quantity received reserved seats shipped sold stock units ",
    " bytes kb mb gb quota ",
    " ms millis ",
    " seconds secs ",
    " minutes mins ",
    " hours ",
    " days ",
    " kg weight ",
    " km miles distance ",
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

static gboolean are_alike(const Column *a, const Column *b)
{
    const char *const names[] = {formula_label(a), formula_label(b)};
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        if (naming_has_word(names[i], " count percent pct rate ratio "))
            return FALSE;
    }
    for (gsize i = 0; i < G_N_ELEMENTS(FAMILIES); i++) {
        if (naming_has_word(names[0], FAMILIES[i]) && naming_has_word(names[1], FAMILIES[i]))
            return TRUE;
    }
    return FALSE;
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
            if (!is_amount(member, a) || !are_alike(&columns[a], &columns[b]))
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
