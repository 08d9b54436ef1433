/* A spot check that the scorecard's view says what the learner meant. */
#pragma once

#include "fit/scorecard.h"
#include "logic/weighted.h"
#include "table/examples.h"

/* Has the server compute the view's predictions for some examples, and warns if any differs from
 * the learner's own. */
gboolean agreement_check(Db *db, const TableExamples *examples, const Scorecard *fitted,
                         const WeightedTheory *written, const Notes *notes, GError **error);
