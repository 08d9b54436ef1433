/* Fills every table of the plan, or none. */
#pragma once

#include "load/plan.h"

/* Call it between store_begin() and store_end(). MySQL cannot roll DDL back, so there new tables
 * are filled under other names and then renamed in one statement. */
gboolean load_write(LoadPlan *plan, GError **error);
