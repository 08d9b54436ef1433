/* The state of discover_table(), between its steps. */
#pragma once

#include "schema/omissions.h"
#include "schema/schema.h"
#include "table/question/question.h"

/* Why a table is left out. */
typedef struct {
    const char *why;  /* NULL while it is in use */
    gboolean matters; /* as in Omission */
} Absence;

typedef struct {
    const TableRequest *request;
    const Notes *notes;
    Schema *schema;
    ColumnList key;
    int as_of;            /* a column of the subject, or -1 */
    const char *moment;   /* the date that --as-of gives in place of a column, or NULL */
    Absence *absences;    /* by member */
    GHashTable *included; /* the Members and Columns that --include names */
    GArray *order;        /* the positions of the members that joins reach, the nearest first */
    GPtrArray *remarks;
    Omissions *omissions;
} Discovery;

static inline gboolean discovery_uses(const Discovery *discovery, guint member)
{
    return discovery->absences[member].why == NULL;
}

static inline gboolean discovery_includes(const Discovery *discovery, const void *member_or_column)
{
    return g_hash_table_contains(discovery->included, member_or_column);
}

void discovery_remark(const Discovery *discovery, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Records an omission. `column` is NULL for the whole table. */
void discovery_leave_out(const Discovery *discovery, gboolean matters, const char *table,
                         const char *column, const char *why);

gboolean discovery_is_key(const Discovery *discovery, guint member, guint column);

/* request.c: sets `schema`, with the tables elsewhere that the request names or foreign keys link.
 */
gboolean discovery_read_schemas(Discovery *discovery, Db *db, GError **error);

/* Applies the request's names: the table, its key and date, --exclude and --include. */
gboolean discovery_read_request(Discovery *discovery, GError **error);

/* reach.c: drops the joins of hidden columns and of absent tables. */
void discovery_close_joins(const Discovery *discovery);

/* The same, and then sets `order`. The members that are not in it become absent. */
void discovery_reach(const Discovery *discovery);

/* Lets the member's joins be followed only to its parents, and never from them to its rows. */
void discovery_bar_from_parents(const Discovery *discovery, guint member);

/* A join between the member and the subject, or NULL. */
const Property *discovery_link(const Discovery *discovery, guint member);

/* dating.c: under --as-of, sets the `reading_modes` of the column that dates a member's rows. */
void discovery_date(const Discovery *discovery, guint member);

/* That column, or NULL. */
const Column *discovery_dating_column(const Discovery *discovery, guint member);

/* Hides the tables and columns that could show what came after the --as-of date. */
void discovery_hide_future(const Discovery *discovery);

/* date_notes.c: tells how the dates of a member in `order` are read, where that is a guess or loses
 * some. */
gboolean discovery_review_dates(const Discovery *discovery, guint member, GError **error);

/* label.c: hides what the label's SQL `condition` is computed from. Returns the number of columns
 * that it tests. */
guint discovery_hide_label(const Discovery *discovery, const char *condition);

/* to_task.c: turns the members in `order`, with their modes, into a task. */
Task *discovery_task(const Discovery *discovery);
