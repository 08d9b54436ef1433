/* Tells how dates are read, where that is a guess or loses some. */
#include <string.h>

#include "db/capability.h"
#include "db/types.h"
#include "schema/dates.h"
#include "table/question/discovery.h"

static gboolean warn_of_unreadable(const Discovery *discovery, const Relation *relation,
                                   const Column *column, GError **error)
{
    Db *db = discovery->schema->db;
    if (column->date_source == DATES_CHECKED && dialect_has(db->dialect, CAPABILITY_DATES))
        return TRUE; /* zero and infinity are meant to say that there is no date */
    g_autofree char *date = type_as_date(db->dialect, column, "hv_stored");
    g_autoptr(GPtrArray) rows = db_rows(
        db, error,
        "SELECT COUNT(*), MIN(hv_stored) FROM (SELECT %I AS hv_stored FROM %T LIMIT %u) AS hv_t"
        " WHERE hv_stored <> %s AND %s IS NULL",
        column->name, relation->schema, relation->table, SURVEY_ROWS,
        column->date_source == DATES_FROM_UNIX ? "0" : "''", date);
    if (rows != NULL && db_cell_count(rows, 0, 0) > 0)
        note(discovery->notes, NOTE_WARNING,
             "%s.%s has values that the server cannot read as dates, such as '%s'; they count as "
             "missing",
             relation->table, column->name, db_cell(rows, 0, 1));
    return rows != NULL;
}

static void tell_who_teaches(const Discovery *discovery, const Member *subject)
{
    const char *table = subject->relation->table;
    const Column *created = discovery_dating_column(discovery, discovery->schema->subject);
    if (created != NULL)
        note(discovery->notes, NOTE_INFO, "only the rows with %s.%s before %s teach", table,
             created->name, discovery->moment);
    else
        note(discovery->notes, NOTE_WARNING,
             "no column of %s says when a row was created, so rows from after %s teach too; "
             "--train-where can keep them out",
             table, discovery->moment);
}

static void warn_of_future(const Discovery *discovery)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autoptr(GDateTime) anywhere = g_date_time_add_days(now, 1);
    g_autofree char *tomorrow = g_date_time_format(anywhere, "%F %T");
    if (strcmp(discovery->moment, tomorrow) > 0)
        note(discovery->notes, NOTE_WARNING,
             "--as-of %s is still to come, so it keeps no row from the rules", discovery->moment);
}

static void tell_dating(const Discovery *discovery, guint member, const Column *dating)
{
    const Member *own = schema_member(discovery->schema, member);
    const char *table = own->relation->table;
    const gboolean is_subject = member == discovery->schema->subject;
    const guint n_undated = own->survey->columns[dating - own->relation->columns].n_nulls;
    if (!is_subject && dates_count_candidates(own) > 1)
        note(discovery->notes, NOTE_INFO,
             "a row of %s is taken to be there from its %s on; if it is written later, '--exclude "
             "%s.%s' takes another date",
             table, dating->name, table, dating->name);
    if (n_undated > 0 && (!is_subject || discovery->moment == NULL))
        note(discovery->notes, NOTE_WARNING, "%.3g%% of the rows of %s have no %s, so %s",
             100.0 * n_undated / own->survey->n_rows, table, dating->name,
             is_subject
                 ? "rules see no dated row of theirs; --train-where can keep them from teaching"
                 : "rules never see them");
}

gboolean discovery_review_dates(const Discovery *discovery, guint member, GError **error)
{
    const Member *own = schema_member(discovery->schema, member);
    const Column *dating = discovery_dating_column(discovery, member);
    if (member == discovery->schema->subject && discovery->moment != NULL) {
        warn_of_future(discovery);
        tell_who_teaches(discovery, own);
        note(discovery->notes, NOTE_INFO,
             "the figures are as of %s, but the views see each row as of the moment at which they "
             "are read, and so may list other rows",
             discovery->moment);
    }
    if (dating != NULL)
        tell_dating(discovery, member, dating);
    for (guint i = 0; i < own->relation->arity; i++) {
        const Column *column = &own->relation->columns[i];
        if (column->date_source == DATES_AS_STORED || column->formula != NULL ||
            (own->modes[i] & ~(guint)MODE_NEW) == 0)
            continue;
        if (column->date_source == DATES_FROM_UNIX)
            note(discovery->notes, NOTE_INFO, "%s.%s is read as Unix time", own->relation->table,
                 column->name);
        if (!warn_of_unreadable(discovery, own->relation, column, error))
            return FALSE;
    }
    return TRUE;
}
