/* The two passes of a load over its files. Both send each row to its table, less the headers. */
#pragma once

#include "load/plan.h"

/* Finds the plan's tables, profiles their columns and settles how those are spelled. The rules in
 * the files go to `on_rule`. It writes nothing. */
gboolean load_pass_profile(LoadPlan *plan, StatementFunc on_rule, void *rule_data, GError **error);

/* Reads the files again, and passes on each row. */
typedef gboolean (*LoadRowFunc)(Destination *destination, const Record *record, CellStyle style,
                                void *data, GError **error);
gboolean load_pass_replay(LoadPlan *plan, LoadRowFunc on_row, void *data, GError **error);
