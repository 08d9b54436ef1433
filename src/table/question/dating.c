/* What --as-of means for each table: which column dates its rows, and what would show the future.
 */
#include <math.h>

#include "base/date.h"
#include "schema/dates.h"
#include "table/question/discovery.h"

static gboolean is_as_of(const Discovery *discovery)
{
    return discovery->as_of >= 0 || discovery->moment != NULL;
}

static gboolean is_by_days(const Member *member, guint column)
{
    return dates_share_of_whole_days(member, column) > 0.5;
}

void discovery_date(const Discovery *discovery, guint member)
{
    const Schema *schema = discovery->schema;
    Member *own = schema_member(schema, member);
    const gboolean is_subject = member == schema->subject;
    const int column = is_subject && discovery->as_of >= 0 ? discovery->as_of
                                                           : dates_dating_column(own, is_subject);
    if (!is_as_of(discovery) || column < 0)
        return;
    own->reading_modes[column] |= MODE_DATED;
    const gboolean by_days =
        discovery->as_of >= 0 && dates_share_of_whole_days(schema_member(schema, schema->subject),
                                                           (guint)discovery->as_of) == 1;
    if (!by_days && is_by_days(own, (guint)column))
        own->reading_modes[column] |= MODE_WHOLE_DAYS;
}

static int dating_of(const Member *member)
{
    for (guint i = 0; i < member->relation->arity; i++) {
        if ((member->reading_modes[i] & MODE_DATED) &&
            column_kind(&member->relation->columns[i]) == KIND_DATE)
            return (int)i;
    }
    return -1;
}

const Column *discovery_dating_column(const Discovery *discovery, guint member)
{
    const Member *own = schema_member(discovery->schema, member);
    return dating_of(own) >= 0 ? &own->relation->columns[dating_of(own)] : NULL;
}

/* How the rows of a table can be seen without the later ones. */
typedef enum {
    SIGHT_NONE,
    SIGHT_WHOLE,  /* as a row that another refers to, or because the user says so */
    SIGHT_EVENTS, /* as rows that are cut by a date: their own, or their parent's */
} Sight;

static gboolean improve(Sight *sight, Sight better)
{
    const gboolean improves = better > *sight;
    *sight = MAX(*sight, better);
    return improves;
}

/* Follows a join both ways. Returns whether that shows more. */
static gboolean look_along(const Discovery *discovery, const Property *join, Sight *sights)
{
    const guint child = join->columns.line;
    const guint parent = join->parent.line;
    Member *member = schema_member(discovery->schema, child);
    const gboolean more = sights[child] > SIGHT_NONE && improve(&sights[parent], SIGHT_WHOLE);
    if (sights[parent] == SIGHT_NONE || child == discovery->schema->subject)
        return more;
    if (dating_of(member) >= 0)
        return improve(&sights[child], SIGHT_EVENTS) || more;
    if (discovery_includes(discovery, member))
        return improve(&sights[child], SIGHT_WHOLE) || more;
    if (sights[parent] < SIGHT_EVENTS)
        return more;
    member->reading_modes[join->columns.columns[0]] |= MODE_DATED;
    return improve(&sights[child], SIGHT_EVENTS) || more;
}

static void hide_undated_tables(const Discovery *discovery)
{
    Schema *schema = discovery->schema;
    g_autofree Sight *sights = g_new0(Sight, schema->members->len);
    sights[schema->subject] = SIGHT_WHOLE;
    for (gboolean more = TRUE; more;) {
        more = FALSE;
        for (guint i = 0; i < schema->joins->len; i++)
            more |= look_along(discovery, &g_array_index(schema->joins, Property, i), sights);
    }
    for (guint i = 0; i < schema->joins->len; i++) {
        const Property *join = &g_array_index(schema->joins, Property, i);
        if (sights[join->columns.line] == SIGHT_NONE && sights[join->parent.line] > SIGHT_NONE)
            discovery->absences[join->columns.line] =
                (Absence){"it has no date that tells which rows came before the --as-of date "
                          "(--include takes all its rows)",
                          TRUE};
    }
    for (guint i = 0; i < schema->members->len; i++) {
        const Member *member = schema_member(schema, i);
        if (sights[i] == SIGHT_WHOLE && dating_of(member) < 0 &&
            !discovery_includes(discovery, member))
            discovery_bar_from_parents(discovery, i);
    }
}

static double moment_at(const Survey *survey, guint row, int column)
{
    const char *cell = column >= 0 ? survey_cell(survey, row, (guint)column) : NULL;
    return cell != NULL ? date_moment(cell) : (double)NAN;
}

/* Whether some example's own date lies after the date as of which it is seen. A day may. */
static gboolean is_later(const Discovery *discovery, const Member *subject, guint column)
{
    const int dating = dating_of(subject);
    const gboolean by_days = is_by_days(subject, column);
    for (guint row = 0; row < subject->survey->n_rows; row++) {
        const double created = moment_at(subject->survey, row, dating);
        const double as_of = discovery->moment != NULL ? date_moment(discovery->moment) : created;
        const gboolean teaches = discovery->moment == NULL || isnan(created) || created < as_of;
        const double own = moment_at(subject->survey, row, (int)column);
        if (teaches && (by_days ? own >= date_moment_day(as_of) : own > as_of))
            return TRUE;
    }
    return FALSE;
}

/* Another date of a related row, such as when it was closed, may lie after the example's. */
static void hide_later_dates(const Discovery *discovery, guint position)
{
    Member *member = schema_member(discovery->schema, position);
    for (guint i = 0; i < member->relation->arity; i++) {
        const Column *column = &member->relation->columns[i];
        if (column_kind(column) != KIND_DATE || member->hidden[i] != NULL ||
            discovery_includes(discovery, column) || dates_is_birth(column->name) ||
            schema_joins(discovery->schema, position, i))
            continue;
        if (position != discovery->schema->subject)
            member->hidden[i] = "may lie after the --as-of date";
        else if ((int)i != dating_of(member) && !dates_is_planned(column->name) &&
                 is_later(discovery, member, i))
            member->hidden[i] = "is not before the --as-of date in some rows (--include takes it)";
    }
}

void discovery_hide_future(const Discovery *discovery)
{
    if (!is_as_of(discovery))
        return;
    hide_undated_tables(discovery);
    for (guint i = 0; i < discovery->order->len; i++)
        hide_later_dates(discovery, g_array_index(discovery->order, guint, i));
}
