/* Decides how the numbers and dates of each column are spelled. */
#pragma once

#include "load/plan.h"

/* Sets each profile's spelling. Where the values allow two that differ, and neither an option nor
 * another column tells which, it fails. */
gboolean load_spelling_settle(const LoadPlan *plan, const Destination *destination, GError **error);
