/* The end of a run: the server recounts its rules, they are published, and the result says so. */
#pragma once

#include "run/learn/run.h"

/* The result of a run that has searched. If it found rules, the server recounts them, and they are
 * published. `warnings` are those so far. */
json_t *result_publish(Run *run, json_t *warnings, GError **error);

/* The result of a run that a signal has cut short: the rules so far, which are not published. */
json_t *result_so_far(Run *run);
