/* Searches for the theories of all targets, in an order in which they can build on each other. */
#pragma once

#include "run/learn/targets/target.h"

/* Leaves the targets in that order, each with a run that has searched. A target has no run if its
 * lines name only other targets, and none of those has rules. */
gboolean order_search(const Targets *targets, GError **error);
