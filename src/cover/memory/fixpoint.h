/* What a recursive theory derives, computed bottom-up in memory. */
#pragma once

#include "cover/memory/tables.h"

/* As cover_assume(): replaces the rows of the target's table. */
gboolean fixpoint_compute(Tables *tables, const Theory *ground, const Bitset *examples,
                          GError **error);
