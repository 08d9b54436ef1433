/* The names and types of the columns of a table that `load` fills. */
#pragma once

#include "load/plan.h"

/* Takes a record as the columns' names. If that is only a guess, it must look like names. */
gboolean load_columns_take_header(Destination *destination, const Record *record, gboolean guessed,
                                  GError **error);

/* Fails if a fact shows that the guessed header was a fact too. */
gboolean load_columns_check_header(const Destination *destination, const Record *record,
                                   GError **error);

/* Gives each table its columns, once every row has been profiled. When appending they are the
 * existing ones, widened if `load` made the table and the new rows need it. */
gboolean load_columns_settle(const LoadPlan *plan, GError **error);
