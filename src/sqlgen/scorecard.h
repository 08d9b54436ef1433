/* The query of a scorecard's view. */
#pragma once

#include "db/sql.h"
#include "logic/task.h"
#include "logic/weighted.h"

#define PREDICTION_COLUMN "prediction"
#define REASON_COLUMN "reason"

/* The key, the prediction and the reason of every row of the task's table. An inner query computes
 * each value that the rules test once for a row. The caller frees it. */
char *scorecard_rows(Dialect dialect, const Task *task, const WeightedTheory *scorecard);
