/* The steps of an aggregate in the memory engine. */
#pragma once

#include "cover/memory/plan.h"

/* Runs a STEP_AGGREGATE. Returns FALSE if the result is NULL. */
gboolean aggregate_compute(const PlanStep *step, Frame *frame, double *result);

/* Runs a STEP_GATHER: takes one solution into the totals. */
void aggregate_gather(const PlanStep *step, Frame *frame);
