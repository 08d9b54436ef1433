/* The dialogue of `discover --interactive`. It asks on standard error and reads standard input, so
 * that the task file alone goes to standard output. */
#pragma once

#include "run/run.h"

/* Asks for the table, the condition and the columns, and returns run_discover()'s result. */
json_t *interview_discover(const Settings *settings, const Notes *notes, GError **error);
