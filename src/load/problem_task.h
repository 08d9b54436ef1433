/* Turns another learner's problem into task files, once its tables and views are planned. */
#pragma once

#include "format/problem/problem.h"
#include "load/program.h"

/* The text of the task for one of the problem's targets, which the caller frees. Warns of the modes
 * that it leaves out, and fails if the task would then be another problem. */
char *problem_task(const Problem *problem, const ProblemTarget *target, const LoadPlan *plan,
                   const Program *program, GError **error);
