/* The state of discover_table(), between its steps. */
#pragma once

#include "schema/schema.h"
#include "table/question/discover.h"

typedef struct {
    const TableRequest *request;
    const Notes *notes;
    Schema *schema;
    ColumnList key;
    int as_of;            /* a column of the subject, or -1 */
    gboolean *usable;     /* by member */
    GHashTable *included; /* the Members and Columns that --include names */
    GArray *order;        /* the positions of the members that joins reach, the nearest first */
    GPtrArray *remarks;
    Omissions *omissions;
} Discovery;

/* Applies the request's names: the table, its key and date, --exclude and --include. */
gboolean discovery_read_request(Discovery *discovery, GError **error);

/* Turns the members in `order`, with their modes, into a task. */
Task *discovery_task(const Discovery *discovery);

void discovery_remark(const Discovery *discovery, const char *format, ...) G_GNUC_PRINTF(2, 3);
