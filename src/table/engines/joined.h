/* The rows of a path, joined in memory and grouped by example. */
#pragma once

#include "table/engines/copies.h"
#include "table/engines/proxies.h"

typedef struct {
    const Path *path;
    Copies *copies;
    guint count;
    guint64 n_rows; /* that all examples reach, with those that have a proxy */
    Proxies proxies;
    guint32 *examples;        /* by joined row; they never fall */
    guint32 *rows[HOP_LIMIT]; /* by hop and joined row: a row of the hop's Copy, or NO_ROW */
    double **values; /* twice for each field, as values and as identities; made on demand */
    guint64 booked;
} Joined;

/* Joins the spine. It stops once `n_rows` is over `limit`, and is then good only for that. */
Joined *joined_new(Copies *copies, const Path *path, guint64 limit, GError **error);
void joined_free(Joined *joined);
guint64 joined_bytes(const Joined *joined);

/* By joined row, the code of the field's column, or CODE_ABSENT where a look-up finds no row. The
 * caller frees it. */
Code *joined_codes(Joined *joined, const Field *field);

/* By joined row, the field's value or NaN. With `identity` it is a number that only tells values
 * apart. The first call for a field must not be while threads run. */
const double *joined_values(Joined *joined, const Field *field, gboolean identity);
