/* Without an index, a server scans a subquery's table once for each outer row. So such a subquery
 * is answered for all rows at once, by a grouped query that is joined to the outer one. */
#pragma once

#include "sqlgen/select_state.h"

typedef struct {
    VarSet keys;        /* the body's outer variables, by which it is grouped */
    Select *owner;      /* the query that binds them all */
    const char *domain; /* the table that has their values, if the body's first table does not */
} Grouping;

/* Whether `body`, as a subquery of `select`, would join a table that no index serves. */
gboolean grouping_lacks_index(const Select *select, const Body *body);

/* Whether a grouped query is possible and better. If so, `grouping` is set. */
gboolean grouping_plan(const Select *select, const Body *body, Grouping *grouping);

/* The start of that query, to which the body is still to be joined. */
Select *grouping_start(const Select *select, const Grouping *grouping);
