/* Counts one pack. The base's solutions are found once for all its shapes. For each example in
 * focus the counter then remembers the bins that it falls in, so counting the same pack under
 * another parent, or for the next rule, is only a walk over those lists. */
#pragma once

#include "cover/memory/tables.h"

/* The examples whose results are worth keeping. */
typedef struct {
    Bitset *examples;
    guint32 *numbers; /* by example: its place among them */
    guint count;
} Focus;

typedef struct Counter Counter;

Counter *counter_new(Tables *tables, const Pack *pack, const Focus *focus, GError **error);
void counter_free(Counter *counter);

/* Fills in the pack's histograms. If the deadline passes meanwhile, they may be incomplete. */
gboolean counter_count(Counter *counter, const Bitset *examples, gint64 deadline, GError **error);

guint64 counter_bytes(const Counter *counter);
