/* Computes measures in passes over a path's joined rows, on all cores. */
#pragma once

#include "table/engines/joined.h"

/* As a PathEngine's `measure`. */
gboolean passes_measure(Joined *joined, const Measure *measures, guint count, double *const *values,
                        GError **error);
